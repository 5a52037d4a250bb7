#pragma once

#include "engine/verifier/counter/explorer.hpp"

namespace rtcheck::engine::counter {

/// Finds the points within an inductive upper bound from which some values of the goal are
/// reached. If the start is none of them, the bound without them is inductive too.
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
  /// For when there is none.
  [[nodiscard]] StateRegions tighter_bound() const;

 private:
  System reverse(const System& system);

  Regions* regions_;
  StateRegions bound_;
  /// For each transition of the reversed system.
  IdVector<TransitionId, TransitionId> originals_;
  System reversed_;
  Explorer explorer_;
};

}  // namespace rtcheck::engine::counter
