#include "authz/audit/lint/lint.hpp"

#include "authz/audit/lint/lint_context.hpp"
#include "authz/support/diagnostics.hpp"
#include "policy/check/suppressions.hpp"

namespace rtcheck::audit {
namespace {

struct Check {
  void (*run)(LintContext&);
  std::vector<Rule> rules;
};

std::vector<Check> all_checks() {
  return {{find_undefined_roles, {Rule::undefined_role}},
          {find_unused_roles, {Rule::unused_role}},
          {find_look_alikes, {Rule::look_alike_name}},
          {find_constant_conditions, {Rule::never_true, Rule::always_true}},
          {find_redundant_statements, {Rule::redundant_statement}},
          {find_exclusion_cycles, {Rule::exclusion_cycle}},
          {find_unbounded_recursion, {Rule::unbounded_recursion}},
          {find_untestable_attributes, {Rule::missing_attribute, Rule::attribute_type}},
          {find_switchable_bans, {Rule::switchable_ban}},
          {find_open_delegation, {Rule::open_delegation}},
          {find_expired_statements, {Rule::expired_statement}}};
}

}  // namespace

Lint lint(const authz::Decider& decider, const authz::PolicyText& text,
          const LintOptions& options) {
  Lint result;
  engine::Budget budget;
  std::vector<engine::Diagnostic> found = text.warnings;
  LintContext context{
      .audited = {decider, budget}, .sources = text.sources, .options = options, .found = found};
  require_defined(options.entries, {&context.audited});
  for (Check& check : all_checks()) {
    std::erase_if(check.rules, [&](Rule rule) { return options.allowed.contains(rule); });
    try {
      if (!check.rules.empty()) {
        budget = engine::Budget(options.allowance);
        check.run(context);
      }
    } catch (const engine::Interrupted&) {
      result.unfinished.insert(check.rules.begin(), check.rules.end());
    }
  }

  engine::Diagnostics all;
  std::set<std::tuple<std::string_view, engine::FileId, std::uint32_t>> from_loading;
  for (std::size_t i = 0; engine::Diagnostic& each : found) {
    const std::tuple key(each.rule, each.span.file, each.span.begin);
    if (i++ < text.warnings.size()) {
      from_loading.insert(key);
    } else if (from_loading.contains(key)) {
      continue;
    }
    all.add(std::move(each));
  }
  const policy::Suppressions suppressions(decider.loaded().checked, text.sources);
  engine::Location at;
  for (engine::Diagnostic& diagnostic : std::move(all).sorted()) {
    const Rule rule = rule_named(diagnostic.rule).value_or(Rule::suspicious_text);
    const engine::Span span = diagnostic.span;
    if (options.allowed.contains(rule)) {
      continue;
    }
    if (suppressions.has(description_of(rule).name, span)) {
      ++result.silenced;
      continue;
    }
    at = text.sources.locate(span, at);
    const engine::Location end =
        text.sources.locate({.file = span.file, .begin = span.end, .end = span.end}, at);
    result.findings.push_back({.rule = rule,
                               .diagnostic = authz::published(std::move(diagnostic), at),
                               .end_line = end.line,
                               .end_column = end.column});
  }
  return result;
}

}  // namespace rtcheck::audit
