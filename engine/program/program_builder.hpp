#pragma once

#include <unordered_map>

#include "engine/program/program.hpp"

namespace rtcheck::engine {

class ProgramBuilder {
 public:
  RelationId add_relation(Relation relation);
  ParameterId add_parameter(Parameter parameter);
  void add_clause(const Draft& draft, Origin origin);
  /// The label is that of the atom in an inclusion's rule.
  void set_edges(LargeVector<Edge> edges, Label label);
  Program build() &&;

 private:
  const Rule* shared_rule(const Rule& rule);
  void classify_edges();

  Program program_;
  LargeVector<Edge> edges_;
  std::unordered_multimap<std::size_t, const Rule*> rules_by_hash_;
};

}  // namespace rtcheck::engine
