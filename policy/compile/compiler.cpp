#include "policy/compile/compiler.hpp"

#include <algorithm>

#include "engine/program/printer.hpp"
#include "policy/compile/role_atoms.hpp"
#include "policy/compile/statement_compiler.hpp"

namespace rtcheck::policy {
namespace {

using engine::Term;

RoleRelation relation_for(Value name, const RoleName& role, const Policy& policy,
                          engine::ProgramBuilder& builder) {
  const auto attributes = std::views::keys(role.attributes);
  const std::size_t arity = RoleRelation::first_attribute + attributes.size();
  const auto relation = builder.add_relation(
      {.name = std::string(policy.pool.text(name)), .arity = arity, .inputs = 1, .is_graph = true});

  engine::Draft goal;
  std::vector<Term> terms{goal.constant(Value::unbound()), goal.constant(Value::unbound())};
  terms.resize(arity);
  goal.rule.body.push_back({.terms = std::move(terms), .relation = relation});
  return {.name = name,
          .relation = relation,
          .attributes = {attributes.begin(), attributes.end()},
          .goal = std::move(goal.rule)};
}

}  // namespace

CompiledPolicy compile(const Policy& policy) {
  engine::ProgramBuilder builder;
  for (const Parameter& parameter : policy.names->parameters) {
    builder.add_parameter(
        {.name = parameter.name, .sort = parameter.sort.value_or(Sorts::nothing)});
  }
  CompiledPolicy compiled;
  RoleRelations& roles = *compiled.roles;
  for (const auto& [name, role] : policy.names->roles) {
    roles.add(relation_for(name, role, policy, builder));
  }
  engine::LargeVector<engine::Edge> edges;
  edges.reserve(policy.statements.size() - policy.statements.general().size());
  for (const StatementId id : policy.statements.ids()) {
    if (const std::optional<PlainStatement> plain = policy.statements.plain(id)) {
      edges.push_back(edge_of(*plain, id, roles));
    } else {
      compile_statement(id, policy.statements.general(id), policy, roles, builder);
    }
  }
  // The body of a plain statement is its first formula.
  builder.set_edges(std::move(edges), static_cast<engine::Label>(FormulaId{}));
  compiled.program = std::move(builder).build();
  return compiled;
}

engine::Edge edge_of(const PlainStatement& statement, StatementId id, const RoleRelations& roles) {
  const auto relation_of = [&](Value name) {
    return name.is_unbound() ? none<engine::RelationId> : roles.relation_of(name);
  };
  return {
      .set = {.name = statement.owner.name(), .relation = relation_of(statement.role)},
      .part = {.name = statement.principal.name(), .relation = relation_of(statement.body_role)},
      .origin = static_cast<engine::Origin>(id)};
}

std::optional<engine::Draft> compile_goal(const Formula& role, Value member, const Policy& policy,
                                          const CompiledPolicy& compiled,
                                          const engine::ValuePool& pool) {
  const Step& step = role.path.front();
  const RoleRelation* relation = compiled.roles->find(step.role);
  if (relation == nullptr || !std::ranges::all_of(step.arguments, [&](const Argument& argument) {
        return std::ranges::binary_search(relation->attributes, argument.name);
      })) {
    return std::nullopt;
  }
  const Statement no_variables;
  RuleWriter rule(no_variables, pool);
  rule.fix_member(member);
  write_step(rule, *relation, step, rule.term(role.operands[1]), rule.member(), pool,
             [&](Term attribute, const Expression& expression, Term /*unused*/) {
               rule.require_sort(attribute, sorts_of(expression, no_variables, policy));
             });
  return std::move(rule).finish(none<engine::RelationId>, {});
}

std::string datalog_text(const Policy& policy, const CompiledPolicy& compiled) {
  return print_program(compiled.program, policy.pool, [&](engine::Origin origin) {
    return policy.cite(static_cast<StatementId>(origin));
  });
}

}  // namespace rtcheck::policy
