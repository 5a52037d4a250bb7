#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "engine/verifier/evidence/claim.hpp"
#include "engine/verifier/evidence/witness.hpp"

namespace rtcheck::engine {

/// Asks for the tuples of a relation that have some constants. At most one column is unbound: its
/// value is measured. Without one, every tuple measures zero.
struct Goal {
  RelationId relation = none<RelationId>;
  std::vector<Value> pattern{};

  [[nodiscard]] bool measures() const { return std::ranges::any_of(pattern, &Value::is_unbound); }
  [[nodiscard]] std::optional<std::size_t> measured_column() const {
    const auto found = std::ranges::find_if(pattern, &Value::is_unbound);
    return found == pattern.end()
               ? std::nullopt
               : std::optional(static_cast<std::size_t>(found - pattern.begin()));
  }
};

/// What the strategies have found out about the values of a goal, with the evidence.
struct Findings {
  /// Nothing if no witness can be given for the value.
  using WitnessMaker = std::function<std::optional<Witness>(const Integer&)>;

  /// The least and the greatest value that is known to occur.
  Interval inner = Interval::nothing();
  /// Holds every value.
  Interval outer{};
  /// For the finite ends of `inner`.
  std::optional<Witness> least{};
  std::optional<Witness> greatest{};
  /// Gives the invariant behind `outer`. It is costly, and seldom needed.
  std::function<Claims()> invariant{};

  [[nodiscard]] bool is_settled() const { return outer.is_empty() || inner == outer; }
  /// Takes in a lower bound. The goal is known to have its finite ends.
  void reach(const Interval& range, const WitnessMaker& witness_for);
  /// Takes in an upper bound.
  void confine(const Interval& range, std::function<Claims()> reason);
};

}  // namespace rtcheck::engine
