#pragma once

#include <unordered_map>

#include "engine/program/program.hpp"

namespace rtcheck::engine {

class ProgramBuilder {
 public:
  RelationId add_relation(Relation relation);
  ParameterId add_parameter(Parameter parameter);
  void add_clause(const Draft& draft, Origin origin);
  Program build() &&;

 private:
  const Rule* shared_rule(const Rule& rule);

  Program program_;
  std::unordered_multimap<std::size_t, const Rule*> rules_by_hash_;
};

}  // namespace rtcheck::engine
