#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

bool Program::has_clauses(RelationId relation) const {
  return std::ranges::any_of(
      layers(), [&](const ClauseIndex* layer) { return !layer->all_of(relation).empty(); });
}

bool Program::has_only_pairs(RelationId relation) const {
  return std::ranges::all_of(
      layers(), [&](const ClauseIndex* layer) { return layer->has_only_pairs(relation); });
}

std::size_t Program::clause_count(RelationId relation, Value first) const {
  std::size_t count = 0;
  for (const ClauseIndex* layer : layers()) {
    count += layer->count(relation, first);
  }
  return count;
}

std::size_t Program::count_with_second(RelationId relation, Value second) const {
  std::size_t count = 0;
  for (const ClauseIndex* layer : layers()) {
    count += layer->with_second(relation, second).size();
  }
  return count;
}

bool Program::may_include_rules(Vertex set) const {
  return edge_kinds(set.relation).may_include_rules &&
         (has_unlisted_rule_includers_ || fixed_->rule_includers.contains(set) ||
          added_rule_includers_.contains(set));
}

/// If the edge leads to clauses, so does every set above it.
void Program::note_rule_includers(const Edge& edge) {
  if (edge.part.is_set() && edge_kinds(edge.set.relation).may_include_rules &&
      !may_include_rules(edge.set) && may_lead_to_clauses(edge.part)) {
    added_rule_includers_.insert(edge.set);
    note_rule_includers_above(edge.set, std::numeric_limits<std::size_t>::max());
  }
}

void Program::note_rule_includers_above(Vertex part, std::size_t most) {
  for (std::vector pending{part}; !pending.empty() && !has_unlisted_rule_includers_;) {
    const Vertex below = pending.back();
    pending.pop_back();
    for (Arcs above : {edges_.inner_sets_with(below), edges_.outer_sets_with(below)}) {
      has_unlisted_rule_includers_ |= added_rule_includers_.size() + above.size() > most;
      while (const Arc* arc = has_unlisted_rule_includers_ ? nullptr : above.next()) {
        if (!may_include_rules(arc->end())) {
          added_rule_includers_.insert(pending.emplace_back(arc->end()));
        }
      }
    }
  }
}

void Program::add_edge(const Edge& edge) {
  edges_.add(edge);
  note_rule_includers(edge);
  ++edges_changed_;
}

// A set stays marked as `may_include_rules` even if it no longer does. That costs a little time,
// and changes no answer.
void Program::remove_edge(const Edge& edge) {
  edges_.remove(edge);
  ++edges_changed_;
}

}  // namespace rtcheck::engine
