#pragma once

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// A clause with an origin from here up holds for a query only if the query's gate admits it. Only
/// an extension of a program may have such clauses.
inline constexpr Origin first_gated{std::uint32_t{1} << 31U};

constexpr bool is_gated(Origin origin) { return origin >= first_gated && origin != none<Origin>; }

class Gate {
 public:
  Gate() = default;
  Gate(const Gate&) = delete;
  Gate(Gate&&) = delete;
  Gate& operator=(const Gate&) = delete;
  Gate& operator=(Gate&&) = delete;
  virtual ~Gate() = default;

  /// It must give one answer throughout a query.
  virtual bool admits(Origin origin) = 0;
  /// Whether it has been asked in this query, and said yes.
  [[nodiscard]] virtual bool has_admitted(Origin origin) const = 0;
  /// Grows whenever `has_admitted` may have changed.
  [[nodiscard]] virtual std::size_t judged_count() const = 0;
};

/// A gated origin needs a gate: leaving the clause out could drop a ban.
inline bool passes_gate(Origin origin, Gate* gate) {
  if (is_gated(origin) && gate == nullptr) {
    throw std::logic_error("a clause is gated, and the query has no gate");
  }
  return !is_gated(origin) || gate->admits(origin);
}

/// For what only guides a search. It passes over the gated clauses that the query has not come to,
/// so that those cannot slow it down.
inline bool is_in_play(Origin origin, const Gate* gate) {
  return !is_gated(origin) || gate == nullptr || gate->has_admitted(origin);
}

}  // namespace rtcheck::engine
