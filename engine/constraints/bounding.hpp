#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/tuple.hpp"

namespace rtcheck::engine {

/// The limit on the constants in a recursion's constraints, which makes evaluation terminate. It is
/// negative, and is called `l` in the papers (docs/papers.md).
class Bound {
 public:
  static constexpr std::int64_t deepest = -1'000'000'000'000'000'000;

  explicit constexpr Bound(std::int64_t limit) : limit_(limit) {}
  [[nodiscard]] constexpr std::int64_t limit() const { return limit_; }
  [[nodiscard]] constexpr std::int64_t radius() const { return -limit_; }

 private:
  std::int64_t limit_;
};

/// The range of each of a tuple's integers, and of the sum and the difference of each pair.
using Extent = std::vector<Interval>;

/// An empty tuple has no extent.
std::optional<Extent> extent_of(const Tuple& tuple, Context& context);

/// The under- and over-approximation that replace a tuple which reaches past the bound. Either is
/// absent if it is empty.
struct Cut {
  std::optional<Tuple> lower;
  std::optional<Tuple> upper;
};

/// What an upper bound keeps of a tuple that it cuts.
enum class Shape : std::uint8_t { octagon, box };

/// Approximates a tuple from below and from above, as the papers do; nothing if neither changes it.
/// The lower bound raises each constraint `±x >= b` to `b >= l` and the upper bound deletes it; for
/// `±x ±y` the limit is `2l`. A tuple that is not an octagon is cut to a box for the lower bound.
///
/// `earlier_extent` is the extent of earlier tuples of the same pattern. With it, the upper bound
/// keeps distant constraints that still hold for those, and draws the other distant ones in to the
/// bound, so that a counter far from zero is passed in one step.
std::optional<Cut> cut(const Tuple& tuple, Bound bound, Shape shape, const Extent* earlier_extent,
                       Context& context);

}  // namespace rtcheck::engine
