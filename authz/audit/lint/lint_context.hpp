#pragma once

#include "authz/audit/lint/lint.hpp"

namespace rtcheck::audit {

/// What a check reads, and where it leaves its findings.
struct LintContext {
  AuditedPolicy audited;
  /// The full text. The policy's own sources omit plain lines.
  const engine::Sources& sources;
  const LintOptions& options;
  std::vector<engine::Diagnostic>& found;

  [[nodiscard]] const policy::Policy& policy() const { return audited.policy(); }
  [[nodiscard]] engine::Span span_of(StatementId id) const { return policy().span_of(id, sources); }
  /// `file:line`
  [[nodiscard]] std::string place_of(StatementId id) const { return sources.place(span_of(id)); }

  void report(Rule rule, engine::Span span, std::string message, std::string hint) const {
    found.push_back({.severity = engine::Severity::warning,
                     .span = span,
                     .message = std::move(message),
                     .hint = std::move(hint),
                     .rule = description_of(rule).name});
  }
};

// The checks. Each throws engine::Interrupted if it cannot finish.
void find_undefined_roles(LintContext& context);
void find_unused_roles(LintContext& context);
void find_look_alikes(LintContext& context);
void find_constant_conditions(LintContext& context);
void find_expired_statements(LintContext& context);
void find_redundant_statements(LintContext& context);
void find_exclusion_cycles(LintContext& context);
void find_switchable_bans(LintContext& context);
void find_unbounded_recursion(LintContext& context);
void find_untestable_attributes(LintContext& context);
void find_open_delegation(LintContext& context);

}  // namespace rtcheck::audit
