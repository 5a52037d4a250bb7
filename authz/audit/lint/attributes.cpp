#include "policy/check/attributes.hpp"

#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"

namespace rtcheck::audit {
namespace {

void check_attribute(LintContext& context, StatementId id, const policy::Statement& statement,
                     Value name, const policy::AttributeTests& tests) {
  const auto set = std::ranges::find(statement.attributes, name, &policy::Attribute::name);
  if (set != statement.attributes.end()) {
    if (auto slip = untestable_type(*set, tests, statement, context.policy())) {
      context.found.push_back(std::move(*slip));
    }
    return;
  }
  // If no statement sets the attribute, loading has already warned.
  const policy::RoleName& role = context.policy().names->roles.at(statement.role);
  if (role.attributes.at(name) && !role.declared_attributes.contains(name)) {
    const std::string_view text = context.audited.text(name);
    context.report(
        Rule::missing_attribute, context.span_of(id),
        fmt::format("this membership has no `{}`, which {} tests", text,
                    context.sources.place(tests.first)),
        fmt::format(
            "it fails every such test, in an exclusion too; set it, or declare `role {}({})`",
            policy::name_literal(context.audited.text(statement.role)), text));
  }
}

}  // namespace

void find_untestable_attributes(LintContext& context) {
  const policy::StatementList& statements = context.policy().statements;
  const policy::RoleUses& uses = *context.policy().names->uses;
  policy::Statement scratch;
  for (const StatementId id : statements.ids()) {
    const Role head = head_of(id, statements);
    for (const Value name : uses.tested_attributes(head.name)) {
      context.audited.budget().spend(1);
      if (const std::optional<policy::AttributeTests> tests = uses.tests_of(head, name)) {
        check_attribute(context, id, statements.get(id, scratch), name, *tests);
      }
    }
  }
}

}  // namespace rtcheck::audit
