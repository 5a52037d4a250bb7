#pragma once

#include "authz/audit/lint/rules.hpp"
#include "authz/audit/queries/selection.hpp"
#include "authz/library/decide/parameters.hpp"

namespace rtcheck::audit {

struct LintOptions {
  /// The roles that requests ask for. If any are given, every role that they do not depend on
  /// counts as unused.
  std::vector<Selection> entries{};
  std::set<Rule> allowed{};
  std::int64_t now = authz::current_time();
  /// Applies to each check separately.
  engine::Allowance allowance{.steps = default_budget};
};

struct Finding {
  Rule rule;
  Diagnostic diagnostic;
  /// The end of the finding's span, counted like the diagnostic's line and column.
  std::size_t end_line;
  std::size_t end_column;
};

struct Lint {
  /// In the order of the text.
  std::vector<Finding> findings{};
  /// How many findings were suppressed by comments.
  std::size_t silenced = 0;
  /// The rules that were not checked to the end.
  std::set<Rule> unfinished{};
};

/// Lints a policy without credentials, given the text that it was loaded from. Throws InputError if
/// one of `options.entries` is not a role of the policy.
Lint lint(const authz::Decider& decider, const authz::PolicyText& text, const LintOptions& options);

}  // namespace rtcheck::audit
