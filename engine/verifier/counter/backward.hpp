#pragma once

#include "engine/verifier/counter/explorer.hpp"

namespace rtcheck::engine::counter {

/// Explores backward from target values of the goal, within an inductive upper bound, to find all
/// their predecessors. If the start is not among them, the bound without them is inductive too.
class BackwardSearch {
 public:
  /// The bound has at most one region for each state.
  BackwardSearch(const System& system, StateRegions bound, const std::vector<Region>& targets,
                 Regions& regions);
  BackwardSearch(const BackwardSearch&) = delete;
  BackwardSearch(BackwardSearch&&) = delete;
  BackwardSearch& operator=(const BackwardSearch&) = delete;
  BackwardSearch& operator=(BackwardSearch&&) = delete;
  ~BackwardSearch() = default;

  /// A run to a target; nothing once it is certain that there is none.
  std::optional<Run> search();
  /// The bound without the targets' predecessors. Valid once `search` has found no run.
  [[nodiscard]] StateRegions tighter_bound() const;

 private:
  System reverse(const System& system);

  Regions* regions_;
  StateRegions bound_;
  /// For each transition of the reversed system, the one that it reverses.
  IdVector<TransitionId, TransitionId> originals_;
  System reversed_;
  Explorer explorer_;
};

}  // namespace rtcheck::engine::counter
