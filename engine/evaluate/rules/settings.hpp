#pragma once

#include <cstdint>
#include <optional>

#include "engine/base/budget.hpp"
#include "engine/constraints/bounding.hpp"

namespace rtcheck::engine {

/// The caller's choices for one query: its limits, and how to evaluate it.
struct Settings {
  Allowance allowance;
  /// A fixed bound. If unset, the bound deepens until the query is settled.
  std::optional<Bound> bound{};
  /// Evaluate as the papers do: bottom-up, D and M as rules, the bound on every tuple.
  bool textbook = false;
};

/// Why a query is undecided.
enum class UnknownCause : std::uint8_t {
  recursion_bound,
  product_bound,
  undefined,
  budget,
  deadline,
  cancelled,
  number_too_large,
};

constexpr UnknownCause unknown_cause_of(Interruption cause) {
  switch (cause) {
    case Interruption::budget: return UnknownCause::budget;
    case Interruption::deadline: return UnknownCause::deadline;
    case Interruption::cancelled: return UnknownCause::cancelled;
    case Interruption::number_too_large: return UnknownCause::number_too_large;
  }
  return UnknownCause::budget;
}

}  // namespace rtcheck::engine
