#pragma once

#include <vector>

#include "engine/base/disjoint_sets.hpp"
#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// Groups the columns and variables between which values pass or are compared, and collects the
/// sorts that each group is seen to hold.
class SortClasses {
 public:
  /// Stands for the variables of one clause.
  enum class Scope : std::uint32_t {};

  explicit SortClasses(const IdVector<RelationId, Relation>& relations);

  Scope add(const Clause& clause);
  Sorts of(RelationId relation, std::size_t column) {
    return seen_[root(first_columns_[relation] + column)];
  }
  Sorts of(Scope scope, std::size_t variable) { return seen_[root(index_of(scope) + variable)]; }

 private:
  std::size_t add_nodes(std::size_t count);
  std::size_t root(std::size_t node) { return sets_.root(node); }
  void unite(std::size_t first, std::size_t second);

  IdVector<RelationId, std::size_t> first_columns_;
  DisjointSets sets_;
  std::vector<Sorts> seen_;
};

/// Whether a group holds integers and other values too.
constexpr bool is_mixed(Sorts seen) {
  return (seen & Sorts::integer) != Sorts::nothing && seen != Sorts::integer;
}

}  // namespace rtcheck::engine
