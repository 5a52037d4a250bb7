#pragma once

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// A clause with an origin from here up is filtered: it holds for a query only if the query's
/// ClauseFilter admits it. Only an extension of a program may have such clauses.
inline constexpr Origin first_filtered{std::uint32_t{1} << 31U};

constexpr bool is_filtered(Origin origin) {
  return origin >= first_filtered && origin != none<Origin>;
}

/// Decides for each query which filtered clauses hold, such as those of credentials that expire.
class ClauseFilter {
 public:
  ClauseFilter() = default;
  ClauseFilter(const ClauseFilter&) = delete;
  ClauseFilter(ClauseFilter&&) = delete;
  ClauseFilter& operator=(const ClauseFilter&) = delete;
  ClauseFilter& operator=(ClauseFilter&&) = delete;
  virtual ~ClauseFilter() = default;

  /// Must give the same answer for an origin throughout a query.
  virtual bool admits(Origin origin) = 0;
  /// Whether `admits` has already returned true for the origin in this query.
  [[nodiscard]] virtual bool has_admitted(Origin origin) const = 0;
  /// Grows whenever `has_admitted` may have changed.
  [[nodiscard]] virtual std::size_t checked_count() const = 0;
};

/// Throws for a filtered origin without a filter: leaving the clause out could drop a ban.
inline bool passes_filter(Origin origin, ClauseFilter* filter) {
  if (is_filtered(origin) && filter == nullptr) {
    throw std::logic_error("a clause needs a filter, and the query has none");
  }
  return !is_filtered(origin) || filter->admits(origin);
}

/// For analyses that only guide a search. False for the filtered clauses that the query has not
/// reached yet, so that those cannot slow it down.
inline bool is_known_to_pass(Origin origin, const ClauseFilter* filter) {
  return !is_filtered(origin) || filter == nullptr || filter->has_admitted(origin);
}

}  // namespace rtcheck::engine
