#include "engine/verifier/counter/backward.hpp"

#include <algorithm>

namespace rtcheck::engine::counter {
namespace {

void turn_round(Move& move, const IdVector<TransitionId, TransitionId>& originals) {
  if (move.body.empty()) {
    move.transition = originals[move.transition];
  }
  std::ranges::reverse(move.body);
  for (Move& inner : move.body) {
    turn_round(inner, originals);
  }
}

}  // namespace

BackwardSearch::BackwardSearch(const System& system, StateRegions bound,
                               const std::vector<Region>& targets, Regions& regions)
    : regions_(&regions),
      bound_(std::move(bound)),
      reversed_(reverse(system)),
      explorer_(reversed_, regions) {
  for (const Region& target : targets) {
    explorer_.seed(StateId::goal, target);
  }
}

System BackwardSearch::reverse(const System& system) {
  System reversed{.states = system.states, .transitions = {}};
  for (const TransitionId id : system.transitions.ids()) {
    const auto& [from, to, rule, relation] = system.transitions[id];
    if (bound_[from].empty() || bound_[to].empty()) {
      continue;
    }
    const auto before = axes(0, system.states[from].width());
    LinearSystem both = relation.system;
    constrain(both, before, bound_[from].front());
    if (auto turned = regions_->values_of(
            both, joined(axes(before.size(), system.states[to].width()), before))) {
      reversed.transitions.add(
          {.from = to, .to = from, .rule = rule, .relation = std::move(*turned)});
      originals_.add(id);
    }
  }
  return reversed;
}

std::optional<Run> BackwardSearch::search() {
  while (explorer_.arrivals(StateId::start) == 0) {
    if (!explorer_.advance()) {
      return std::nullopt;
    }
  }
  Run run = explorer_.run_to(StateId::start, {});
  std::ranges::reverse(run);
  for (RunSegment& segment : run) {
    std::swap(segment.from, segment.to);
    turn_round(segment.move, originals_);
  }
  return run;
}

StateRegions BackwardSearch::tighter_bound() const {
  StateRegions rest = bound_;
  for (const StateId state : rest.ids()) {
    for (const Region& removed : regions_->tidy(explorer_.reached(state))) {
      std::vector<Region> parts;
      for (const Region& region : rest[state]) {
        for (const Region& part : regions_->subtract(region, removed)) {
          parts.push_back(regions_->shadow(part.system, part.width).value_or(part));
        }
      }
      rest[state] = regions_->tidy(std::move(parts));
    }
  }
  return rest;
}

}  // namespace rtcheck::engine::counter
