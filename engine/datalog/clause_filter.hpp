#pragma once

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// A clause with an origin from here up holds for a query only if the query's gate admits it. Only
/// an extension of a program may have such clauses.
inline constexpr Origin first_filtered{std::uint32_t{1} << 31U};

constexpr bool is_filtered(Origin origin) {
  return origin >= first_filtered && origin != none<Origin>;
}

class ClauseFilter {
 public:
  ClauseFilter() = default;
  ClauseFilter(const ClauseFilter&) = delete;
  ClauseFilter(ClauseFilter&&) = delete;
  ClauseFilter& operator=(const ClauseFilter&) = delete;
  ClauseFilter& operator=(ClauseFilter&&) = delete;
  virtual ~ClauseFilter() = default;

  /// It must give one answer throughout a query.
  virtual bool admits(Origin origin) = 0;
  /// Whether it has been asked in this query, and said yes.
  [[nodiscard]] virtual bool has_admitted(Origin origin) const = 0;
  /// Grows whenever `has_admitted` may have changed.
  [[nodiscard]] virtual std::size_t checked_count() const = 0;
};

/// A gated origin needs a gate: leaving the clause out could drop a ban.
inline bool passes_filter(Origin origin, ClauseFilter* filter) {
  if (is_filtered(origin) && filter == nullptr) {
    throw std::logic_error("a clause is gated, and the query has no gate");
  }
  return !is_filtered(origin) || filter->admits(origin);
}

/// For what only guides a search. It passes over the gated clauses that the query has not come to,
/// so that those cannot slow it down.
inline bool is_known_to_pass(Origin origin, const ClauseFilter* filter) {
  return !is_filtered(origin) || filter == nullptr || filter->has_admitted(origin);
}

}  // namespace rtcheck::engine
