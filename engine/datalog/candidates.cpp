#include "engine/datalog/candidates.hpp"

#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

Candidates::Candidates(const Program& program, RelationId relation, Values call)
    : program_(&program), set_{.name = {}, .relation = relation} {
  const Value first = call.empty() ? Value::unbound() : call[0];
  const Value second = call.size() < 2 ? Value::unbound() : call[1];
  columns_ = {first, second};
  if (!first.is_constant() && second.is_string() && program.is_reversible(relation)) {
    is_reversed_ = true;
    listed_ = program.first_layer().with_second(relation, second);
    if (program.edges().may_have_edges(relation)) {
      facts_ = program.edges().sets_with({.name = second.name()}, relation);
    }
    return;
  }
  ranges_ = program.first_layer().candidates(relation, first, second);
  if (!first.is_constant()) {
    owners_ = program.edges().owners_of(relation);
    std::ranges::reverse(owners_);
  } else if (first.is_string() && program.edges().may_have_edges(relation)) {
    set_.name = first.name();
    const Arcs parts = program.edges().parts_of(set_);
    inclusions_ = parts.to_sets();
    if (second.is_string() || !second.is_constant()) {
      facts_ = second.is_string() ? parts.to({.name = second.name()}) : parts.to_names();
    }
  }
}

std::optional<Clause> Candidates::next_edge(Arcs& arcs) const {
  const Arc* arc = arcs.next();
  return arc == nullptr ? std::nullopt
                        : std::optional(program_->clause_of(
                              {.set = set_, .part = arc->end(), .origin = arc->origin}));
}

std::optional<Clause> Candidates::next_of_layer() {
  for (ClauseRange& range : ranges_) {
    if (const auto inclusion = &range == &ranges_[2] ? next_edge(inclusions_) : std::nullopt) {
      return inclusion;
    }
    if (!range.empty()) {
      return (*program_->layers()[layer_])[range.take_first()];
    }
  }
  return std::nullopt;
}

std::optional<Clause> Candidates::next_by_second() {
  if (const Arc* arc = facts_.next(); arc != nullptr) {
    return program_->clause_of(
        {.set = arc->end(), .part = {.name = columns_[1].name()}, .origin = arc->origin});
  }
  while (listed_.empty() && layer_ + 1 < program_->layers().size()) {
    listed_ = program_->layers()[++layer_]->with_second(set_.relation, columns_[1]);
  }
  if (listed_.empty()) {
    return std::nullopt;
  }
  return (*program_->layers()[layer_])[std::exchange(listed_, listed_.subspan(1)).front()];
}

std::optional<Clause> Candidates::next() {
  if (is_reversed_) {
    return next_by_second();
  }
  if (const auto fact = next_edge(facts_)) {
    return fact;
  }
  while (program_ != nullptr) {
    if (const auto clause = next_of_layer()) {
      return clause;
    }
    if (layer_ + 1 == program_->layers().size()) {
      break;
    }
    ranges_ = program_->layers()[++layer_]->candidates(set_.relation, columns_[0], columns_[1]);
  }
  while (!owners_.empty()) {
    set_.name = owners_.back();
    owners_.pop_back();
    facts_ = program_->edges().parts_of(set_);
    if (const auto edge = next_edge(facts_)) {
      return edge;
    }
  }
  return std::nullopt;
}

}  // namespace rtcheck::engine
