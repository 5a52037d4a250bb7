#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

enum class LoopId : std::uint32_t {};

/// A transition, or else any number of rounds of a loop.
struct Edge {
  TransitionId transition = none<TransitionId>;
  LoopId loop = none<LoopId>;

  friend auto operator<=>(const Edge&, const Edge&) = default;
};

/// Finds the exact closures of cycles that add a constant vector under a convex guard. Such a
/// guard holds in every round if it does in the first and the last, and that is linear in the
/// number of rounds. A cycle may run other loops, each a fixed number of times.
class Loops {
 public:
  Loops(const System& system, Regions& regions) : system_(&system), regions_(&regions) {}

  /// The loops that are already known to run along a cycle.
  const std::vector<LoopId>& along(const std::vector<Edge>& cycle);
  /// Looks for further loops along the cycle that can start in the region, and returns them.
  std::vector<LoopId> learn(const std::vector<Edge>& cycle, const Region& region);

  [[nodiscard]] const Region& relation(Edge edge) const;
  /// The edge, as it is taken between two points.
  [[nodiscard]] Move move(Edge edge, const Point& from, const Point& to) const;

 private:
  struct Loop {
    StateId state;
    std::vector<Move> body;
    /// What one round adds. It is not zero.
    Point step;
    /// The relation between the points before and after one or more rounds.
    Region closure;
  };
  /// One round of a cycle. Its dimensions are the coordinates before, those after, the rounds of
  /// each inner loop, and any others that it needs.
  struct LoopBody {
    std::size_t width = 0;
    std::size_t counts = 0;
    Region round{};
    /// The constraints for repeating the round with constant growth. Its dimensions are those of
    /// `round`, and then how much each grows per round. Nothing if the cycle cannot repeat so.
    std::optional<LinearSystem> repetition{};
    std::vector<LoopId> loops{};
  };

  [[nodiscard]] const Loop& loop(LoopId id) const { return loops_[index_of(id)]; }
  [[nodiscard]] StateId target(Edge edge) const;
  LoopBody& loop_body_of(const std::vector<Edge>& cycle);
  std::optional<Region> compose(const std::vector<Edge>& cycle, const LoopBody& loop_body);
  std::optional<Point> choose_strides(const LoopBody& loop_body, LinearSystem system,
                                      bool prefers_rising);
  std::optional<LoopId> add_loop(const std::vector<Edge>& cycle, LoopBody& loop_body,
                                 const Point& choice);

  const System* system_;
  Regions* regions_;
  std::deque<Loop> loops_;
  std::map<std::vector<Edge>, LoopBody> loop_bodies_;
};

}  // namespace rtcheck::engine::counter
