#pragma once

#include <memory>
#include <optional>

#include "engine/verifier/counter/backward.hpp"

namespace rtcheck::engine::counter {

/// The steps of each strategy in the first turn.
inline constexpr std::uint64_t first_share = 40'000;
/// A fixed bound asks for a quick answer, so a counter system then gets no more than this.
inline constexpr std::uint64_t steps_under_a_bound = 2'000'000;

/// Settles a counter system by strategies that take turns: exact exploration from the start, convex
/// hulls that over-approximate the reachable points, exact exploration back from the goal within
/// those hulls, and exploration without acceleration.
class CounterSolver {
 public:
  /// With a goal, the variables are changed to those that it depends on.
  CounterSolver(const Program& program, FlatProgram flat, bool has_goal, Context& context);
  CounterSolver(const CounterSolver&) = delete;
  CounterSolver(CounterSolver&&) = delete;
  CounterSolver& operator=(const CounterSolver&) = delete;
  CounterSolver& operator=(CounterSolver&&) = delete;
  ~CounterSolver() = default;

  /// Gives each strategy `share` steps. False if another turn is of no use. `findings.invariant`
  /// refers to this solver, which must outlive it.
  bool take_turn(std::uint64_t share, Findings& findings);
  /// Takes a turn for a system without a goal. True once the lower bound is exact.
  bool take_turn(std::uint64_t share);
  /// Both bounds of each relation; nothing until an upper bound is known.
  std::optional<Claims> bounds();

  [[nodiscard]] const FlatProgram& flat() const { return flat_; }

 private:
  void explore(Explorer& explorer, std::uint64_t share, Findings* findings);
  bool is_settled_by(Explorer& explorer, std::uint64_t share, Findings& findings);
  void find_hulls(std::uint64_t share);
  void search_backward(Findings& findings);
  Interval measure(const std::vector<Region>& at_goal);
  StateRegions tidied(StateRegions all);
  void confine(Findings& findings, const Interval& range, std::function<StateRegions()> bound);

  const Program* program_;
  Context* context_;
  Regions regions_;
  FlatProgram flat_;
  System system_;
  Explorer forward_;
  Explorer stepwise_;
  /// The explorer that has reached its fixed point, if one has.
  const Explorer* finished_ = nullptr;
  std::optional<StateRegions> hulls_;
};

}  // namespace rtcheck::engine::counter
