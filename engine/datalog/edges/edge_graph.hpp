#pragma once

#include <array>
#include <vector>

#include "engine/datalog/edges/adjacency.hpp"

namespace rtcheck::engine {

/// The edges of a program, indexed from both ends. Copies are cheap, and change independently.
class EdgeGraph {
 public:
  EdgeGraph() = default;
  EdgeGraph(std::span<const Edge> edges, std::size_t relation_count);

  /// The names that a set holds, and the sets that it includes.
  [[nodiscard]] Arcs parts_of(Vertex set) const { return parts_.at(set); }
  /// A relation is inner if an edge includes one of its sets in another set, and otherwise outer.
  /// That is fixed at construction.
  [[nodiscard]] bool is_inner(RelationId relation) const { return is_inner_[relation] != 0; }
  // The sets that hold a name, or include a set.
  [[nodiscard]] Arcs inner_sets_with(Vertex part) const {
    return part.is_set() && is_nested_[part.relation] == 0 ? Arcs() : inner_sets_.at(part);
  }
  [[nodiscard]] Arcs outer_sets_with(Vertex part) const { return outer_sets_.at(part); }
  [[nodiscard]] Arcs sets_with(Vertex part, RelationId relation) const {
    return (is_inner(relation) ? inner_sets_ : outer_sets_).at(part).to(relation);
  }
  /// The owners of the relation's sets, ascending. May list some whose edges have all been removed.
  [[nodiscard]] std::vector<NameId> owners_of(RelationId relation) const;
  [[nodiscard]] bool may_have_edges(RelationId relation) const { return has_edges_[relation] != 0; }

  /// Prefetches what a search from both ends reads first.
  void prefetch(NameId owner, NameId member) const {
    parts_.prefetch(owner);
    inner_sets_.prefetch(member);
  }
  /// Edges that a path between the two is likely to start and to end with, or `none`.
  [[nodiscard]] std::array<Origin, 2> likely_origins(NameId owner, NameId member) const {
    return {parts_.first_origin(owner), inner_sets_.first_origin(member)};
  }
  void prefetch_inner_sets(NameId name) const { inner_sets_.prefetch(name); }

  /// Makes room for more relations, which have no edges.
  void widen(std::size_t relation_count);
  /// If the edge includes a set, that set's relation must be inner.
  void add(const Edge& edge);
  /// The edge must be there.
  void remove(const Edge& edge);

 private:
  void note_nesting(const Edge& edge);

  Adjacency parts_;
  Adjacency inner_sets_;
  Adjacency outer_sets_;
  Shared<IdVector<RelationId, LargeVector<NameId>>> loaded_owners_;
  RelationSet is_inner_;
  /// Whether some set of the relation may be included in a set of an inner relation.
  RelationSet is_nested_;
  RelationSet has_edges_;
};

}  // namespace rtcheck::engine
