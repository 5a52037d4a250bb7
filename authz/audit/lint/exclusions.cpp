#include <fmt/format.h>

#include "authz/audit/lint/cycles.hpp"
#include "authz/audit/lint/lint_context.hpp"

namespace rtcheck::audit {
namespace {

using policy::Expression, policy::Formula;

bool is_ban(const Formula& formula) {
  return formula.kind == Formula::Kind::negation && reads_role(formula);
}

/// Visits only the outermost bans.
void for_each_ban(const Formula& formula, const std::function<void(const Formula&)>& visit) {
  if (is_ban(formula)) {
    visit(formula);
    return;
  }
  for (const Formula& part : formula.parts) {
    for_each_ban(part, visit);
  }
}

}  // namespace

void find_exclusion_cycles(LintContext& context) {
  Cycles cycles(context.audited);
  context.policy().statements.for_each_general([&](StatementId id,
                                                   const policy::Statement& statement) {
    for_each_ban(statement.body, [&](const Formula& ban) {
      if (cycles.leads_back(ban, id)) {
        context.report(Rule::exclusion_cycle, ban.span,
                       "what is excluded here may depend on this very statement",
                       "a membership that rests on its own absence is `unknown`; exclude a role "
                       "that is defined without this one");
      }
    });
  });
}

void find_switchable_bans(LintContext& context) {
  const policy::Policy& checked = context.policy();
  // `now` comes from the decision point's clock, not from the requester.
  const auto is_switch = [&, clock = checked.clock()](const Expression& leaf) {
    return is_parameter(leaf) && leaf.parameter != clock;
  };
  const auto report = [&](const auto& tree) {
    if (const Expression* leaf = find_leaf(tree, is_switch); leaf != nullptr) {
      context.report(Rule::switchable_ban, leaf->span,
                     fmt::format("a request's `{}` decides whether an exclusion applies",
                                 checked.names->parameters[leaf->parameter].name),
                     "unless your own code sets it, a requester can lift the ban; use an "
                     "attribute or a role");
    }
  };
  policy::Cone banned(context.audited.search_context());
  for (const policy::Statement& statement : checked.statements.general()) {
    for_each_ban(statement.body, [&](const Formula& ban) {
      report(ban);
      banned.add(ban, statement, statement.owner.value);
    });
    for_each_formula(statement.body, [&](const Formula& choice) {
      if (choice.kind == Formula::Kind::any && std::ranges::any_of(choice.parts, is_ban)) {
        std::ranges::for_each(choice.parts | std::views::filter(std::not_fn(policy::reads_role)),
                              report);
      }
    });
  }
  for (const StatementId id : banned.statements()) {
    report(checked.statements.general(id));
  }
}

}  // namespace rtcheck::audit
