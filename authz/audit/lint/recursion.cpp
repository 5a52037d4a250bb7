#include <fmt/format.h>

#include "authz/audit/lint/cycles.hpp"
#include "authz/audit/lint/lint_context.hpp"
#include "engine/constraints/context.hpp"
#include "engine/datalog/analysis/finiteness.hpp"
#include "engine/evaluate/rules/accelerations.hpp"

namespace rtcheck::audit {
namespace {

using engine::Comparison;
using policy::Expression, policy::Formula;

/// An integer that is not simply taken from a role, a parameter or the text.
bool is_computed(const policy::Attribute& attribute, const policy::Statement& statement) {
  if (!attribute.value || attribute.value->kind != Expression::Kind::variable) {
    return attribute.value && attribute.value->kind == Expression::Kind::chain;
  }
  const policy::VariableId id = attribute.value->variable;
  return statement.variables[id].sorts == engine::Sorts::integer &&
         !bound_by(statement.body)[engine::index_of(id)];
}

/// Whether the attribute counts towards a limit: `depth: ?d - 1`, where `?d` is the same attribute
/// and has a constant lower bound, or the same counting upwards.
bool nears_a_limit(const policy::Attribute& attribute, const policy::Statement& statement) {
  if (!attribute.value || attribute.value->operands.size() != 2) {
    return false;
  }
  const policy::VariableId counter = attribute.value->operands[0].variable;
  const Expression& step = attribute.value->operands[1];
  const bool falls = step.joined_by == policy::Operator::subtract;
  if (counter == engine::none<policy::VariableId> || !step.value.is_small() ||
      step.value.as_small() <= 0 || (!falls && step.joined_by != policy::Operator::add)) {
    return false;
  }
  bool is_read = false;
  for_each_step(statement.body, [&](const policy::Step& read) {
    is_read |= read.role == statement.role &&
               std::ranges::any_of(read.arguments, [&](const policy::Argument& argument) {
                 return argument.name == attribute.name && argument.value.variable == counter;
               });
  });
  return is_read && std::ranges::any_of(conjuncts_of(statement.body), [&](const Formula* test) {
           if (test->kind != Formula::Kind::comparison || !is_ordering(test->comparison)) {
             return false;
           }
           const bool left_is_larger =
               test->comparison == Comparison::greater || test->comparison == Comparison::at_least;
           const std::size_t side = left_is_larger == falls ? 0 : 1;
           return test->operands[side].variable == counter &&
                  test->operands[1 - side].value.is_integer();
         });
}

class RecursionCheck {
 public:
  explicit RecursionCheck(LintContext& context)
      : context_(context),
        compiled_(context.audited.decider().loaded().compiled),
        engine_context_(&context.policy().pool) {
    engine_context_.budget = engine::Budget(context.options.allowance);
  }

  void check(StatementId id, const policy::Statement& statement) {
    const auto computes = [&](const policy::Attribute& attribute) {
      return is_computed(attribute, statement);
    };
    if (std::ranges::none_of(statement.attributes, computes) ||
        !cycles_.leads_back(statement.body, id)) {
      return;
    }
    const policy::RoleRelation& role = *compiled_.roles->find(statement.role);
    if (is_only_loop(id, statement) &&
        (std::ranges::any_of(statement.attributes,
                             [&](const policy::Attribute& attribute) {
                               return nears_a_limit(attribute, statement);
                             }) ||
         is_accelerated(id, statement, role.relation))) {
      return;
    }
    engine::Finiteness& finiteness =
        finiteness_
            .try_emplace(role.relation, compiled_.program, std::span(&role.relation, 1),
                         engine::FinitenessAnalysis::combined, engine_context_)
            .first->second;
    for (const policy::Attribute& attribute : statement.attributes | std::views::filter(computes)) {
      const auto given = finiteness.determinants(role.relation, role.column_of(attribute.name));
      if (!given || (!given->empty() && given->back() >= policy::RoleRelation::first_attribute)) {
        context_.report(Rule::unbounded_recursion, attribute.span,
                        fmt::format("this recursion may compute new values of `{}` without end",
                                    context_.audited.text(attribute.name)),
                        "some requests may be `unknown`; keep the value within constants, or "
                        "count a depth down to a limit");
      }
    }
  }

 private:
  /// Whether no other statement that this one depends on carries attributes round a cycle.
  bool is_only_loop(StatementId id, const policy::Statement& statement) {
    policy::Cone cone(context_.audited.search_context());
    cone.add(statement.body, statement, statement.owner.value);
    return std::ranges::none_of(cone.statements(), [&](StatementId other) {
      const policy::Statement& rival = context_.policy().statements.general(other);
      return other != id && !rival.attributes.empty() && !rival.variables.empty() &&
             cycles_.leads_back(rival.body, other);
    });
  }

  bool is_accelerated(StatementId id, const policy::Statement& statement,
                      engine::RelationId relation) {
    const engine::Accelerations& accelerations =
        accelerations_
            .try_emplace(relation, compiled_.program, std::span(&relation, 1), engine_context_)
            .first->second;
    // NOLINTNEXTLINE(readability-use-anyofallof): the candidates are no std::ranges::range
    for (const engine::Clause clause :
         compiled_.program.candidates(relation, {&statement.owner.value, 1})) {
      if (static_cast<StatementId>(clause.origin) == id &&
          accelerations.accelerated(clause).rule == clause.rule) {
        return false;
      }
    }
    return true;
  }

  LintContext& context_;
  Cycles cycles_{context_.audited};
  const policy::CompiledPolicy& compiled_;
  engine::Context engine_context_;
  std::map<engine::RelationId, engine::Finiteness> finiteness_;
  std::map<engine::RelationId, engine::Accelerations> accelerations_;
};

}  // namespace

void find_unbounded_recursion(LintContext& context) {
  RecursionCheck recursion(context);
  context.policy().statements.for_each_general(
      [&](StatementId id, const policy::Statement& statement) { recursion.check(id, statement); });
}

}  // namespace rtcheck::audit
