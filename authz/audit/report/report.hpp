#pragma once

#include "authz/audit/diff/policy_diff.hpp"
#include "authz/audit/lint/lint.hpp"

namespace rtcheck::audit {

struct ReportOptions {
  /// The roles to report on; all if empty.
  std::vector<Selection> roles{};
  Parameters given{};
  /// The most memberships to list.
  std::size_t limit = 20'000;
  /// Applies to each part of the report separately.
  engine::Allowance allowance{.steps = default_budget};
};

struct Report {
  /// One JSON object.
  std::string json;
  bool is_complete;
};

/// For a policy without credentials; `older` may be null. Throws InputError.
Report report_on(const authz::Decider& decider, const authz::PolicyText& text,
                 const authz::Decider* older, ReportOptions options);

/// A self-contained HTML page that shows the report.
std::string page_of(const Report& report);

}  // namespace rtcheck::audit
