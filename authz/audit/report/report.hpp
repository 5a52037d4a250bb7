#pragma once

#include "authz/audit/diff/policy_diff.hpp"
#include "authz/audit/lint/lint.hpp"

namespace rtcheck::audit {

struct ReportOptions {
  /// All, if there are none.
  std::vector<Selection> roles{};
  Parameters given{};
  /// Of the memberships.
  std::size_t limit = 20'000;
  /// For each part.
  engine::Allowance allowance{.steps = default_budget};
};

struct Report {
  /// One object.
  std::string json;
  bool is_complete;
};

/// For a policy without credentials; `older` may be null. Throws InputError.
Report report_on(const authz::Decider& decider, const authz::PolicyText& text,
                 const authz::Decider* older, ReportOptions options);

/// A page that shows the report, and needs no other file.
std::string page_of(const Report& report);

}  // namespace rtcheck::audit
