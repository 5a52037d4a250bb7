#pragma once

#include "authz/audit/lint/rules.hpp"
#include "authz/audit/queries/selection.hpp"
#include "authz/library/decide/parameters.hpp"

namespace rtcheck::audit {

struct LintOptions {
  /// The roles that requests ask for. If there are any, all that they do not read is unused.
  std::vector<Selection> entries{};
  std::set<Rule> allowed{};
  std::int64_t now = authz::current_time();
  /// For each check.
  engine::Allowance allowance{.steps = default_budget};
};

struct Finding {
  Rule rule;
  Diagnostic diagnostic;
  /// Where its place ends, as the diagnostic counts.
  std::size_t end_line;
  std::size_t end_column;
};

struct Lint {
  /// In the order of the text.
  std::vector<Finding> findings{};
  /// How many findings comments have silenced.
  std::size_t silenced = 0;
  /// The rules that were not checked to the end.
  std::set<Rule> unfinished{};
};

/// For a policy without credentials, and the text that it was loaded from. Throws InputError if an
/// entry is no role of it.
Lint lint(const authz::Decider& decider, const authz::PolicyText& text, const LintOptions& options);

}  // namespace rtcheck::audit
