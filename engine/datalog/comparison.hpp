#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "engine/base/interval.hpp"

namespace rtcheck::engine {

enum class Comparison : std::uint8_t { equal, not_equal, less, at_most, greater, at_least };

/// Holds exactly when the given comparison does not, for two values of one sort.
constexpr Comparison opposite(Comparison comparison) {
  switch (comparison) {
    case Comparison::equal: return Comparison::not_equal;
    case Comparison::not_equal: return Comparison::equal;
    case Comparison::less: return Comparison::at_least;
    case Comparison::at_most: return Comparison::greater;
    case Comparison::greater: return Comparison::at_most;
    case Comparison::at_least: return Comparison::less;
  }
  return comparison;
}

/// Says the same as the given comparison, with the two sides exchanged.
constexpr Comparison mirrored(Comparison comparison) {
  switch (comparison) {
    case Comparison::less: return Comparison::greater;
    case Comparison::at_most: return Comparison::at_least;
    case Comparison::greater: return Comparison::less;
    case Comparison::at_least: return Comparison::at_most;
    default: return comparison;
  }
}

constexpr bool is_ordering(Comparison comparison) {
  return comparison != Comparison::equal && comparison != Comparison::not_equal;
}

/// The values that `left - right` may take; for `not_equal`, the one that it may not.
inline Interval gap_for(Comparison comparison) {
  switch (comparison) {
    case Comparison::less: return Interval::at_most(-1);
    case Comparison::at_most: return Interval::at_most(0);
    case Comparison::greater: return Interval::at_least(1);
    case Comparison::at_least: return Interval::at_least(0);
    default: return Interval::exactly(0);
  }
}

constexpr const char* symbol_of(Comparison comparison) {
  switch (comparison) {
    case Comparison::equal: return "=";
    case Comparison::not_equal: return "!=";
    case Comparison::less: return "<";
    case Comparison::at_most: return "<=";
    case Comparison::greater: return ">";
    case Comparison::at_least: return ">=";
  }
  return "";
}

/// `sign` must be an operator that a grammar has accepted.
inline Comparison read_comparison(std::string_view sign) {
  constexpr std::array<std::pair<std::string_view, Comparison>, 8> signs{
      {{"!=", Comparison::not_equal},
       {"≠", Comparison::not_equal},
       {"<", Comparison::less},
       {"<=", Comparison::at_most},
       {"≤", Comparison::at_most},
       {">", Comparison::greater},
       {">=", Comparison::at_least},
       {"≥", Comparison::at_least}}};
  const auto* found =
      std::ranges::find(signs, sign, &std::pair<std::string_view, Comparison>::first);
  return found == signs.end() ? Comparison::equal : found->second;
}

}  // namespace rtcheck::engine
