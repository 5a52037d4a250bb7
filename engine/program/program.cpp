#include "engine/program/program.hpp"

namespace rtcheck::engine {

bool Program::may_relay(Vertex set) const {
  return edge_kinds(set.relation).may_relay &&
         (fixed_->relays.contains(set) || added_relays_.contains(set));
}

/// If the edge leads to clauses, so does every set above it.
void Program::note_relays(const Edge& edge) {
  if (!edge.part.is_set() || !edge_kinds(edge.set.relation).may_relay ||
      !may_lead_to_clauses(edge.part)) {
    return;
  }
  for (std::vector pending{edge.set}; !pending.empty();) {
    const Vertex set = pending.back();
    pending.pop_back();
    if (!may_relay(set)) {
      added_relays_.insert(set);
      for (Arcs above : {edges_.inner_sets_with(set), edges_.outer_sets_with(set)}) {
        while (const Arc* arc = above.next()) {
          pending.push_back(arc->end());
        }
      }
    }
  }
}

void Program::add_edge(const Edge& edge) {
  edges_.add(edge);
  note_relays(edge);
  ++edges_changed_;
}

// A relay that is one no longer costs a little time, and changes no answer.
void Program::remove_edge(const Edge& edge) {
  edges_.remove(edge);
  ++edges_changed_;
}

}  // namespace rtcheck::engine
