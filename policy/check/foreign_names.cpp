#include "policy/check/foreign_names.hpp"

#include <fmt/core.h>

#include "policy/check/role_names.hpp"
#include "policy/check/withheld_bans.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

void require_defined(const Step& step, const Policy& policy, Diagnostics& diagnostics) {
  const RoleName& role = policy.names->roles.at(step.role);
  const std::string name = name_text(policy.pool.text(step.role));
  if (!role.is_known) {
    diagnostics.error(
        step.span,
        fmt::format("no statement defines the role `{}`, and an exclusion depends on it", name),
        fmt::format("if it may be empty, the policy must declare it with `role {}`", name));
    return;
  }
  for (const Argument& argument : step.arguments) {
    if (const std::string_view attribute = policy.pool.text(argument.name);
        !role.attributes.at(argument.name)) {
      diagnostics.error(
          argument.span,
          fmt::format(
              "no statement of `{}` sets the attribute `{}`, and an exclusion depends on it", name,
              attribute),
          fmt::format("if it may be unset, the policy must declare it with `role {}({})`", name,
                      attribute));
    }
  }
}

}  // namespace

bool note_foreign_names(std::span<const Statement> statements, Policy& policy,
                        Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  for (const Statement& statement : statements) {
    note_definition(statement, policy, diagnostics);
    for_each_step(statement.body, [&](const Step& step) {
      RoleName& role = policy.names->roles[step.role];
      for (const Argument& argument : step.arguments) {
        role.attributes.try_emplace(argument.name, false);
      }
      check_attribute_count(role, step.span, diagnostics);
    });
  }
  return diagnostics.error_count() == errors;
}

void check_foreign_exclusions(std::span<const Statement> statements, const Policy& policy,
                              const std::set<Value>& excluded_roles, Diagnostics& diagnostics) {
  std::set<Value> warned;
  for (const Statement& statement : statements) {
    const bool is_excluded = excluded_roles.contains(statement.role);
    for_each_formula(statement.body, [&](const Formula& formula) {
      if (is_excluded ? &formula == &statement.body : formula.kind == Formula::Kind::negation) {
        for_each_step(formula,
                      [&](const Step& step) { require_defined(step, policy, diagnostics); });
      }
    });
    if (is_excluded && policy.statements.definitions_of(statement.role) == 0 &&
        warned.insert(statement.role).second) {
      diagnostics.add(
          {.severity = Severity::warning,
           .span = statement.span,
           .message = fmt::format("an exclusion depends on `{}`, which only credentials define",
                                  name_text(policy.pool.text(statement.role))),
           .hint = std::string(withheld_ban_hint)});
    }
  }
}

}  // namespace rtcheck::policy
