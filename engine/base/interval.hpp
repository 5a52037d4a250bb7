#pragma once

#include <algorithm>
#include <optional>

#include <array>
#include "engine/base/integer.hpp"

namespace rtcheck::engine {

/// The integers from `low` to `high`, both included. An end that is not set is infinite.
struct Interval {
  std::optional<Integer> low{};
  std::optional<Integer> high{};

  static Interval exactly(const Integer& value) { return {.low = value, .high = value}; }
  static Interval at_least(const Integer& value) { return {.low = value}; }
  static Interval at_most(const Integer& value) { return {.high = value}; }
  static Interval nothing() { return {.low = 1, .high = 0}; }
  static Interval within(const Integer& radius) { return {.low = -radius, .high = radius}; }
  /// The integers below the value, and those above it.
  static std::array<Interval, 2> beside(const Integer& value) {
    return {at_most(value - 1), at_least(value + 1)};
  }

  [[nodiscard]] bool is_empty() const { return low && high && *low > *high; }
  [[nodiscard]] bool is_everything() const { return !low && !high; }
  [[nodiscard]] bool contains(const Integer& value) const {
    return (!low || *low <= value) && (!high || value <= *high);
  }
  [[nodiscard]] std::optional<Integer> only_value() const {
    return low == high ? low : std::nullopt;
  }
  /// The number of members, if it is finite.
  [[nodiscard]] std::optional<Integer> count() const;
  /// The largest magnitude of a member, if there is one.
  [[nodiscard]] std::optional<Integer> radius() const;
  [[nodiscard]] Integer nearest_zero() const;
  /// The length in bits of the longer finite end.
  [[nodiscard]] std::size_t bits() const {
    return std::max(low ? low->bits() : 0, high ? high->bits() : 0);
  }

  [[nodiscard]] Interval intersect(const Interval& other) const;
  [[nodiscard]] Interval hull(const Interval& other) const;
  [[nodiscard]] Interval shifted(const Integer& offset) const;
  [[nodiscard]] Interval negated() const;
  /// The integers x for which `x * divisor` is a member. The divisor is not zero.
  [[nodiscard]] Interval divided(const Integer& divisor) const;
  /// Holds every product of two members.
  [[nodiscard]] Interval times(const Interval& other) const;
  /// Holds the `exponent`th power of every member.
  [[nodiscard]] Interval raised(std::size_t exponent) const;

  friend bool operator==(const Interval&, const Interval&) = default;
};

/// The least interval that holds both, either of which may be empty.
Interval spanning(const Interval& first, const Interval& second);

}  // namespace rtcheck::engine
