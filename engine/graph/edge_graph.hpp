#pragma once

#include <vector>

#include "engine/graph/adjacency.hpp"

namespace rtcheck::engine {

/// The edges of a program, indexed from both ends. Copies are cheap, and change independently.
class EdgeGraph {
 public:
  EdgeGraph() = default;
  EdgeGraph(std::span<const Edge> edges, std::size_t relation_count);

  /// The names that a set holds, and the sets that it includes.
  [[nodiscard]] Arcs parts_of(Vertex set) const { return parts_.at(set); }
  /// The sets that hold a name, or include a set.
  [[nodiscard]] Arcs sets_with(Vertex part) const { return sets_.at(part); }
  /// Ascending. It may list names whose edges have all been removed.
  [[nodiscard]] std::vector<NameId> owners_of(RelationId relation) const;
  [[nodiscard]] bool may_have_edges(RelationId relation) const { return has_edges_[relation]; }

  /// Starts to read what a search from both ends reads first.
  void prefetch(NameId owner, NameId member) const {
    parts_.prefetch_arcs(owner);
    sets_.prefetch_arcs(member);
  }

  void add(const Edge& edge);
  /// The edge must be there.
  void remove(const Edge& edge);

 private:
  Adjacency parts_;
  Adjacency sets_;
  Shared<IdVector<RelationId, LargeVector<NameId>>> loaded_owners_;
  IdVector<RelationId, bool> has_edges_;
};

}  // namespace rtcheck::engine
