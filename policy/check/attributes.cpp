#include "policy/check/attributes.hpp"

#include <fmt/core.h>

#include "policy/check/types.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

/// The tested attribute that a ban lacks, if it seems to have this one in its place.
std::string replaced_attribute(const Attribute& attribute, const Statement& statement,
                               const Policy& policy) {
  NearName near(policy.pool.text(attribute.name));
  std::string declared;
  const RoleName& role = policy.names->roles.at(statement.role);
  for (const Value tested : policy.names->uses->tested_attributes(statement.role)) {
    if (std::ranges::find(statement.attributes, tested, &Attribute::name) ==
        statement.attributes.end()) {
      near.consider(policy.pool.text(tested));
      declared = role.declared_attributes.contains(tested) ? policy.pool.text(tested) : declared;
    }
  }
  return near.best().empty() ? declared : near.best();
}

void check_untested(const Attribute& attribute, const Statement& statement, const Policy& policy,
                    Diagnostics& diagnostics) {
  const std::string_view name = policy.pool.text(attribute.name);
  const auto role = [&] { return name_text(policy.pool.text(statement.role)); };
  if (policy.names->parameter_ids.contains(name)) {
    diagnostics.warning(
        attribute.span,
        fmt::format("no statement tests the attribute `{0}` of `{1}`, so it does not limit the "
                    "parameter `{0}`",
                    name, role()),
        fmt::format("for a limit, write `{0} <= ...` in place of `{0}: ...`; for an attribute, "
                    "declare it with `role {1}({0})`",
                    name, role()));
    return;
  }
  // Credentials have a warning of their own for this.
  const bool is_own_ban = policy.names->uses->is_excluded(statement.role) &&
                          policy.names->roles.at(statement.role).attributes.at(attribute.name);
  if (const std::string meant = is_own_ban ? replaced_attribute(attribute, statement, policy) : "";
      !meant.empty()) {
    diagnostics.warning(
        attribute.span,
        fmt::format("this sets `{}`, but an exclusion depends on the attribute `{}` of `{}`", name,
                    meant, role()),
        fmt::format("a ban that lacks the tested attribute does not apply; if `{0}` is meant, "
                    "declare it with `role {1}({0})`",
                    name, role()));
  }
}

}  // namespace

std::optional<Diagnostic> untestable_type(const Attribute& attribute, const AttributeTests& tests,
                                          const Statement& statement, const Policy& policy) {
  const Sorts sorts =
      attribute.value ? sorts_of(*attribute.value, statement, policy) : Sorts::scalar;
  if ((sorts & tests.sorts) != Sorts::nothing) {
    return std::nullopt;
  }
  return Diagnostic{.severity = Severity::warning,
                    .span = attribute.span,
                    .message = fmt::format("`{}` is of type {} here, and {} tests it as another",
                                           policy.pool.text(attribute.name), type_name(sorts),
                                           policy.sources->place(tests.first)),
                    .hint = "a value of another type fails every test, in an exclusion too",
                    .rule = "attribute-type"};
}

void check_attributes(const Statement& statement, const Policy& policy, Diagnostics& diagnostics) {
  const RoleUses& uses = *policy.names->uses;
  if (statement.attributes.empty() || !uses.is_read(statement.role)) {
    return;
  }
  for (const Attribute& attribute : statement.attributes) {
    if (!uses.tests_of({.owner = Value::unbound(), .name = statement.role}, attribute.name)) {
      if (!policy.names->roles.at(statement.role).declared_attributes.contains(attribute.name)) {
        check_untested(attribute, statement, policy, diagnostics);
      }
    } else if (const auto tests = uses.tests_of(
                   {.owner = statement.owner.value, .name = statement.role}, attribute.name);
               tests && uses.is_excluded(statement.role)) {
      if (std::optional<Diagnostic> slip = untestable_type(attribute, *tests, statement, policy)) {
        diagnostics.add(std::move(*slip));
      }
    }
  }
}

}  // namespace rtcheck::policy
