#include "engine/base/interval.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

using End = std::optional<Integer>;

template <class Function>
End mapped(const End& end, const Function& function) {
  return end ? End(function(*end)) : std::nullopt;
}

/// The product of two non-empty intervals that hold no negative number.
Interval times_non_negative(const Interval& left, const Interval& right) {
  if (left.high == 0 || right.high == 0) {
    return Interval::exactly(0);
  }
  return {.low = left.low.value_or(0) * right.low.value_or(0),
          .high = left.high && right.high ? End(*left.high * *right.high) : std::nullopt};
}

}  // namespace

std::optional<Integer> Interval::count() const {
  return low && high ? End(*high - *low + 1) : std::nullopt;
}

std::optional<Integer> Interval::radius() const {
  return low && high ? End(std::max(magnitude(*low), magnitude(*high))) : std::nullopt;
}

Integer Interval::nearest_zero() const {
  if (low && *low > 0) {
    return *low;
  }
  return high && *high < 0 ? *high : 0;
}

Interval Interval::intersect(const Interval& other) const {
  return {.low = !low || (other.low && *other.low > *low) ? other.low : low,
          .high = !high || (other.high && *other.high < *high) ? other.high : high};
}

Interval Interval::hull(const Interval& other) const {
  return {.low = low && other.low ? End(std::min(*low, *other.low)) : std::nullopt,
          .high = high && other.high ? End(std::max(*high, *other.high)) : std::nullopt};
}

Interval Interval::shifted(const Integer& offset) const {
  const auto shift = [&](const Integer& end) { return end + offset; };
  return {.low = mapped(low, shift), .high = mapped(high, shift)};
}

Interval Interval::negated() const {
  const auto negate = [](const Integer& end) { return -end; };
  return {.low = mapped(high, negate), .high = mapped(low, negate)};
}

Interval Interval::divided(const Integer& divisor) const {
  if (divisor.sign() < 0) {
    return negated().divided(-divisor);
  }
  return {.low = mapped(low, [&](const Integer& end) { return ceil_divide(end, divisor); }),
          .high = mapped(high, [&](const Integer& end) { return floor_divide(end, divisor); })};
}

Interval Interval::times(const Interval& other) const {
  std::optional<Interval> result;
  for (const bool flip_left : {false, true}) {
    for (const bool flip_right : {false, true}) {
      const Interval left = (flip_left ? negated() : *this).intersect(at_least(0));
      const Interval right = (flip_right ? other.negated() : other).intersect(at_least(0));
      if (!left.is_empty() && !right.is_empty()) {
        const Interval size = times_non_negative(left, right);
        const Interval part = flip_left == flip_right ? size : size.negated();
        result = result ? result->hull(part) : part;
      }
    }
  }
  return result.value_or(Interval{});
}

Interval Interval::raised(std::size_t exponent) const {
  const auto raise = [&](const Integer& end) { return power(end, exponent); };
  if (exponent % 2 == 1) {
    return {.low = mapped(low, raise), .high = mapped(high, raise)};
  }
  return {.low = raise(nearest_zero()), .high = mapped(radius(), raise)};
}

Interval spanning(const Interval& first, const Interval& second) {
  if (first.is_empty() || second.is_empty()) {
    return first.is_empty() ? second : first;
  }
  return first.hull(second);
}

}  // namespace rtcheck::engine
