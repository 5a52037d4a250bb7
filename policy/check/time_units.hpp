#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Tells which values of a statement are times, because they are compared with `now`.
class TimeTerms {
 public:
  TimeTerms(const Statement& statement, const Policy& policy);

  /// Whether it is `now` or such a variable, give or take other terms.
  [[nodiscard]] bool is_time(const Expression& expression) const;

 private:
  ParameterId clock_;
  VariableSet variables_;
};

/// Warns of times that look like milliseconds, or a finer unit. Read as seconds they never come, so
/// a grant would never expire and a ban never begin.
void check_time_units(const Statement& statement, const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
