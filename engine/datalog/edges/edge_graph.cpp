#include "engine/datalog/edges/edge_graph.hpp"

namespace rtcheck::engine {

EdgeGraph::EdgeGraph(std::span<const Edge> edges, std::size_t relation_count)
    : is_inner_(relation_count), is_nested_(relation_count), has_edges_(relation_count) {
  RelationSet is_outer(relation_count, 1);
  for (const Edge& edge : edges) {
    has_edges_[edge.set.relation] = 1;
    if (edge.part.is_set()) {
      is_inner_[edge.part.relation] = 1;
      is_outer[edge.part.relation] = 0;
    }
  }
  for (const Edge& edge : edges) {
    note_nesting(edge);
  }
  parts_ = Adjacency(edges, &Edge::set, &Edge::part, has_edges_);
  inner_sets_ = Adjacency(edges, &Edge::part, &Edge::set, is_inner_);
  outer_sets_ = Adjacency(edges, &Edge::part, &Edge::set, is_outer);

  IdVector<RelationId, LargeVector<NameId>>& owners = *loaded_owners_;
  owners.resize(relation_count);
  parts_.for_each_loaded([&](Vertex set) { owners[set.relation].push_back(set.name); });
  for (const RelationId relation : owners.ids()) {
    owners[relation].shrink_to_fit();
  }
}

void EdgeGraph::note_nesting(const Edge& edge) {
  if (edge.part.is_set() && is_inner(edge.set.relation)) {
    is_nested_[edge.part.relation] = 1;
  }
}

std::vector<NameId> EdgeGraph::owners_of(RelationId relation) const {
  if (!may_have_edges(relation)) {
    return {};
  }
  const LargeVector<NameId>& loaded = (*loaded_owners_)[relation];
  std::vector<NameId> owners(loaded.begin(), loaded.end());
  parts_.for_each_added([&](Vertex set) {
    if (set.relation == relation) {
      owners.push_back(set.name);
    }
  });
  std::ranges::inplace_merge(owners, owners.begin() + std::ssize(loaded));
  owners.erase(std::ranges::unique(owners).begin(), owners.end());
  return owners;
}

void EdgeGraph::widen(std::size_t relation_count) {
  for (RelationSet* set : {&is_inner_, &is_nested_, &has_edges_}) {
    set->resize(relation_count);
  }
}

void EdgeGraph::add(const Edge& edge) {
  parts_.add(edge.set, edge.part, edge.origin);
  (is_inner(edge.set.relation) ? inner_sets_ : outer_sets_).add(edge.part, edge.set, edge.origin);
  has_edges_[edge.set.relation] = 1;
  note_nesting(edge);
}

void EdgeGraph::remove(const Edge& edge) {
  parts_.remove(edge.set, edge.origin);
  (is_inner(edge.set.relation) ? inner_sets_ : outer_sets_).remove(edge.part, edge.origin);
}

}  // namespace rtcheck::engine
