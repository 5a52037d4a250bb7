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
  /// Makes a witness that the goal has the value, or returns nothing if it cannot.
  using WitnessMaker = std::function<std::optional<Witness>(const Integer&)>;

  /// The least and the greatest value that is known to occur.
  Interval inner = Interval::nothing();
  /// Holds every value.
  Interval outer{};
  /// Witnesses for the finite ends of `inner`.
  std::optional<Witness> least{};
  std::optional<Witness> greatest{};
  /// Builds the invariant behind `outer` on demand, since that is costly and seldom needed.
  std::function<Claims()> invariant{};

  [[nodiscard]] bool is_settled() const { return outer.is_empty() || inner == outer; }
  /// Extends `inner` by a range whose finite ends are known to occur, if they get witnesses.
  void reach(const Interval& range, const WitnessMaker& witness_for);
  /// Narrows `outer` to a range that holds every value. `reason` builds the invariant behind it.
  void confine(const Interval& range, std::function<Claims()> reason);
};

}  // namespace rtcheck::engine
