#include "policy/compile/compiler.hpp"

#include <algorithm>

#include "engine/datalog/printer.hpp"
#include "engine/datalog/strata.hpp"
#include "policy/check/types.hpp"
#include "policy/compile/role_atoms.hpp"
#include "policy/compile/statement_compiler.hpp"

namespace rtcheck::policy {
namespace {

using engine::Term;

static_assert(index_of(first_credential_statement) == index_of(engine::first_filtered));

/// `attributes` must be sorted.
RoleRelation relation_for(Value name, const auto& attributes, bool is_graph, const Policy& policy,
                          engine::ProgramBuilder& builder) {
  const std::size_t arity = RoleRelation::first_attribute + attributes.size();
  const auto relation = builder.add_relation({.name = std::string(policy.pool.text(name)),
                                              .arity = arity,
                                              .inputs = 1,
                                              .is_graph = is_graph});

  engine::Draft goal;
  std::vector<Term> terms{goal.constant(Value::unbound()), goal.constant(Value::unbound())};
  terms.resize(arity);
  goal.rule.body.push_back({.terms = std::move(terms), .relation = relation});
  return {.name = name,
          .relation = relation,
          .attributes = {attributes.begin(), attributes.end()},
          .goal = std::move(goal.rule)};
}

void add_parameters(const Policy& policy, std::size_t first, engine::ProgramBuilder& builder) {
  for (const Parameter& parameter : policy.names->parameters | std::views::drop(first)) {
    builder.add_parameter(
        {.name = parameter.name, .sort = parameter.sort.value_or(Sorts::nothing)});
  }
}

void include(const RoleRelation& wider, const RoleRelation& narrower,
             engine::ProgramBuilder& builder) {
  engine::Draft draft;
  draft.rule.relation = narrower.relation;
  draft.rule.head = {draft.variable("owner"), draft.variable("member")};
  std::vector<Term> terms = draft.rule.head;
  terms.resize(RoleRelation::first_attribute + wider.attributes.size());
  for (const Value name : narrower.attributes) {
    draft.rule.head.push_back(terms[wider.column_of(name)] = draft.variable("attribute"));
  }
  draft.rule.body.push_back({.terms = std::move(terms), .relation = wider.relation});
  builder.add_clause(draft, none<engine::Origin>);
}

/// Each role name, with the attributes that are set or tested.
std::map<Value, std::set<Value>> roles_in(std::span<const Statement> statements) {
  std::map<Value, std::set<Value>> roles;
  const auto note = [&](Value role, const auto& columns) {
    std::set<Value>& attributes = roles[role];
    for (const auto& column : columns) {
      attributes.insert(column.name);
    }
  };
  for (const Statement& statement : statements) {
    for_each_role_use(statement, note);
  }
  return roles;
}

}  // namespace

CompiledPolicy compile(const Policy& policy) {
  engine::ProgramBuilder builder;
  add_parameters(policy, 0, builder);
  CompiledPolicy compiled;
  RoleRelations& roles = *compiled.roles;
  for (const auto& [name, role] : policy.names->roles) {
    roles.add(relation_for(name, std::views::keys(role.attributes), true, policy, builder));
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

CompiledPolicy extend(const CompiledPolicy& base, const Policy& policy,
                      std::span<const Statement> statements, StatementId first, Growth growth) {
  engine::ProgramBuilder builder(base.program);
  add_parameters(policy, base.program.parameters().size(), builder);
  engine::Shared<RoleRelations> roles = base.roles;
  roles.detach();
  for (auto& [name, attributes] : roles_in(statements)) {
    const RoleRelation* known = roles->widest(name);
    if (known == nullptr) {
      roles->add(relation_for(name, attributes, false, policy, builder));
    } else if (!std::ranges::includes(known->attributes, attributes)) {
      attributes.insert(known->attributes.begin(), known->attributes.end());
      roles->add(relation_for(name, attributes, false, policy, builder));
      include(*roles->widest(name), *known, builder);
    }
  }
  std::size_t max_size = 50'000;
  for (std::size_t id = index_of(first); const Statement& statement : statements) {
    if (growth == Growth::linear) {
      builder.limit_size(max_size += std::size_t{8} * (statement.span.end - statement.span.begin));
    }
    try {
      compile_statement(id_at<StatementId>(id++), statement, policy, *roles, builder);
    } catch (const std::length_error&) {
      throw TooManyRules(statement.span);
    }
    builder.note_owner(
        {.name = statement.owner.value.name(), .relation = roles->relation_of(statement.role)});
  }
  const std::size_t size = builder.size();
  return {.roles = roles, .program = std::move(builder).build(), .extension_size = size};
}

std::set<Value> excluded_roles(const CompiledPolicy& compiled) {
  std::vector<engine::RelationId> negated;
  for (const engine::RelationId relation : compiled.program.relations().ids()) {
    for (const engine::Rule* rule : compiled.program.rules_of(relation)) {
      for (const engine::Literal& literal : rule->body) {
        if (literal.negated && literal.reads_relation()) {
          negated.push_back(literal.relation);
        }
      }
    }
  }
  std::set<Value> names;
  const auto strata = strata_below(compiled.program, negated);
  for (const engine::RelationId relation : strata | std::views::join) {
    if (const RoleRelation* role = compiled.roles->of(relation); role != nullptr) {
      names.insert(role->name);
    }
  }
  return names;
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
  const RoleRelation* relation = compiled.roles->find(step.role, step.arguments);
  if (relation == nullptr) {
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
