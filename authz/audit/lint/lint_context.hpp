#pragma once

#include "authz/audit/lint/lint.hpp"

namespace rtcheck::audit {

/// What a check reads, and where it leaves its findings.
struct Inspection {
  Survey survey;
  /// With every line, unlike the policy's own.
  const engine::Sources& sources;
  const LintOptions& options;
  std::vector<engine::Diagnostic>& found;

  [[nodiscard]] const policy::Policy& policy() const { return survey.policy(); }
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
void find_undefined_roles(Inspection& inspection);
void find_unused_roles(Inspection& inspection);
void find_look_alikes(Inspection& inspection);
void find_constant_conditions(Inspection& inspection);
void find_expired_statements(Inspection& inspection);
void find_redundant_statements(Inspection& inspection);
void find_exclusion_cycles(Inspection& inspection);
void find_switchable_bans(Inspection& inspection);
void find_unbounded_recursion(Inspection& inspection);
void find_untestable_attributes(Inspection& inspection);
void find_open_delegation(Inspection& inspection);

}  // namespace rtcheck::audit
