#pragma once

#include <limits>
#include <unordered_map>

#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// Builds a Program, or an extension of one. Clauses that differ only in constants share a Rule.
class ProgramBuilder {
 public:
  ProgramBuilder() = default;
  /// Extends a copy of the program by relations, parameters and clauses, at a cost that does not
  /// depend on how many clauses and edges it has. `note_owner` must be told each set that the new
  /// clauses may add to.
  explicit ProgramBuilder(Program base);

  RelationId add_relation(Relation relation);
  ParameterId add_parameter(Parameter parameter);
  void add_clause(const Draft& draft, Origin origin);
  /// Once `size()` exceeds `most`, `add_clause` throws a std::length_error.
  void limit_size(std::size_t most) { max_size_ = most; }
  /// About how many literals and variables the clauses that were added have.
  [[nodiscard]] std::size_t size() const { return size_; }
  void note_owner(Vertex set) { owners_.push_back(set); }
  /// Not for an extension. The label is that of the atom in an inclusion's rule.
  void set_edges(LargeVector<Edge> edges, Label label);
  Program build() &&;

 private:
  const Rule* shared_rule(const Rule& rule);
  void classify_edges();

  Program::Layer& layer() { return extension_ ? *extension_ : *program_.fixed_; }

  Program program_;
  std::shared_ptr<Program::Layer> extension_;
  std::size_t size_ = 0;
  std::size_t max_size_ = std::numeric_limits<std::size_t>::max();
  std::vector<Vertex> owners_;
  LargeVector<Edge> edges_;
  std::unordered_multimap<std::size_t, const Rule*> rules_by_hash_;
};

}  // namespace rtcheck::engine
