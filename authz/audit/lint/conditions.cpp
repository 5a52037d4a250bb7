#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"
#include "policy/analysis/normal_text.hpp"
#include "policy/analysis/satisfier.hpp"

namespace rtcheck::audit {
namespace {

using policy::Expression, policy::Formula;

/// Whether the test compares one name with a constant or another name, and so can obviously be
/// either true or false.
bool is_evidently_open(const Formula& test, const AuditedPolicy& audited) {
  const auto identity = [](const Expression& leaf) {
    return std::tuple(leaf.kind, leaf.parameter, leaf.variable);
  };
  const Expression& subject = test.operands[0];
  return (test.kind != Formula::Kind::like ||
          audited.text(test.operands[1].value).find_first_not_of('*') != std::string_view::npos) &&
         std::ranges::none_of(test.operands, [&](const Expression& operand) {
           return operand.kind == Expression::Kind::chain ||
                  (&operand != &subject && identity(operand) == identity(subject));
         });
}

/// Parts that share no name can each be true or false independently of the others.
bool share_a_name(std::span<const Formula* const> parts) {
  std::map<std::tuple<Expression::Kind, engine::ParameterId, policy::VariableId>, const Formula*>
      users;
  return std::ranges::any_of(parts, [&](const Formula* part) {
    return find_leaf(*part, [&](const Expression& leaf) {
             return leaf.kind != Expression::Kind::literal &&
                    users.try_emplace({leaf.kind, leaf.parameter, leaf.variable}, part)
                            .first->second != part;
           }) != nullptr;
  });
}

class ConditionCheck {
 public:
  explicit ConditionCheck(LintContext& context)
      : context_(context), satisfier_(context.policy(), context.audited.budget()) {}

  /// Reports the innermost parts that are constant, and says whether there was one.
  bool check(const Formula& formula, const policy::Statement& statement) {
    bool has_reported = false;
    std::vector<const Formula*> parts;
    for (const Formula& part : formula.parts) {
      has_reported |= check(part, statement);
      std::ranges::copy_if(
          formula.kind == Formula::Kind::all ? conjuncts_of(part) : std::vector{&part},
          std::back_inserter(parts), [](const Formula* each) { return !reads_role(*each); });
    }
    if (has_reported || formula.kind == Formula::Kind::negation) {
      return has_reported;
    }
    if (formula.kind == Formula::Kind::all) {
      return share_a_name(parts) && reports(Rule::never_true, formula, parts, statement);
    }
    if (formula.kind == Formula::Kind::any) {
      // A union of members such as `Ann | *` is not a faulty condition.
      std::erase_if(
          parts, [](const Formula* part) { return find_leaf(*part, policy::is_this) != nullptr; });
      return share_a_name(parts) && reports(Rule::always_true, formula, parts, statement);
    }
    parts = {&formula};
    return !reads_role(formula) &&
           (formula.operands.empty() || !is_evidently_open(formula, context_.audited)) &&
           (reports(Rule::never_true, formula, parts, statement) ||
            reports(Rule::always_true, formula, parts, statement));
  }

 private:
  /// Whether the parts never hold together, or one of them always holds.
  bool reports(Rule rule, const Formula& whole, std::span<const Formula* const> parts,
               const policy::Statement& statement) {
    const bool is_never = rule == Rule::never_true;
    Formula counterexample;
    for (const Formula* part : parts) {
      counterexample.parts.push_back(is_never ? *part : policy::negation_of(*part));
    }
    const auto [known, is_new] =
        may_hold_.try_emplace(normal_text(counterexample, statement, context_.policy()), true);
    if (is_new) {
      known->second = satisfier_.may_hold(std::move(counterexample.parts), statement);
    }
    if (!known->second) {
      context_.report(rule, whole.span, is_never ? "this never holds" : "this always holds",
                      is_never ? "no values satisfy it; check its limits and its `and`"
                               : "it rules nothing out; check its limits and its `or`");
    }
    return !known->second;
  }

  LintContext& context_;
  policy::Satisfier satisfier_;
  boost::unordered_flat_map<std::string, bool> may_hold_;
};

}  // namespace

void find_constant_conditions(LintContext& context) {
  ConditionCheck conditions(context);
  for (const policy::Statement& statement : context.policy().statements.general()) {
    conditions.check(statement.body, statement);
  }
}

}  // namespace rtcheck::audit
