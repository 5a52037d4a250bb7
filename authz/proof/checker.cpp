#include "authz/proof/checker.hpp"

#include <algorithm>
#include <array>

#include "authz/proof/valuation.hpp"

namespace rtcheck::authz {
namespace {

using engine::Value;
using policy::Formula;

std::pair<Value, Value> role_of(const ProofStep* step) { return {step->owner, step->role}; }

/// Decides whether formulas follow from one step's values, premises and absences.
class Support {
 public:
  Support(const Proof& proof, const Valuation& values, std::span<const ProofStepId> premises,
          std::span<const policy::FormulaId> absences, const ProofStep* repeated = nullptr)
      : proof_(proof),
        values_(values),
        repeated_(repeated),
        absences_(absences.begin(), absences.end()) {
    premises_.reserve(premises.size() + 1);
    if (repeated != nullptr) {
      premises_.push_back(repeated);
    }
    for (const ProofStepId id : premises) {
      premises_.push_back(&proof.steps[id]);
    }
    std::ranges::sort(premises_, {}, role_of);
    std::ranges::sort(absences_);
  }

  /// Whether the formula is shown to have this truth value. With a value missing, it is neither.
  [[nodiscard]] bool shows(const Formula& formula, bool truth) const {
    const auto part_shown = [&](const Formula& part) { return shows(part, truth); };
    switch (formula.kind) {
      case Formula::Kind::all:
      case Formula::Kind::any:
        return (formula.kind == Formula::Kind::all) == truth
                   ? std::ranges::all_of(formula.parts, part_shown)
                   : std::ranges::any_of(formula.parts, part_shown);
      case Formula::Kind::negation:
        return shows(formula.parts[0], !truth) ||
               (truth && !is_plain_test(formula) &&
                std::ranges::binary_search(absences_, formula.id));
      case Formula::Kind::some: return truth && part_shown(formula.parts[0]);
      case Formula::Kind::membership: return truth && shows_membership(formula);
      default: return values_.test(formula) == truth;
    }
  }

 private:
  [[nodiscard]] bool has_attributes(const ProofStep& premise, const policy::Step& step) const {
    const auto attributes = proof_.attributes[premise.attributes];
    return std::ranges::all_of(step.arguments, [&](const policy::Argument& argument) {
      const auto found = std::ranges::find(attributes, argument.name, &AttributeValue::name);
      return found != attributes.end() &&
             (&premise == repeated_
                  ? values_.relates(*found, 1, argument.comparison, argument.value)
                  : values_.relates(found->value, argument.comparison, argument.value));
    });
  }

  [[nodiscard]] bool shows_membership(const Formula& membership) const {
    const Value member = values_.name(membership.operands[0]);
    std::vector<Value> owners{values_.name(membership.operands[1])};
    for (const policy::Step& step : membership.path) {
      const bool is_last = &step == &membership.path.back();
      std::vector<Value> next;
      for (const Value owner : owners) {
        for (const ProofStep* premise :
             std::ranges::equal_range(premises_, std::pair(owner, step.role), {}, role_of)) {
          if ((!is_last || premise->member == member) && has_attributes(*premise, step)) {
            next.push_back(is_last ? owner : premise->member);
          }
        }
      }
      std::ranges::sort(next);
      next.erase(std::ranges::unique(next).begin(), next.end());
      owners = std::move(next);
    }
    return owners.size() >= membership.threshold;
  }

  const Proof& proof_;
  const Valuation& values_;
  /// A step whose previous application is a premise.
  const ProofStep* repeated_;
  std::vector<const ProofStep*> premises_;   // By role.
  std::vector<policy::FormulaId> absences_;  // Ascending.
};

bool has_sort(Value value, engine::Sorts sorts) {
  return (value.sort() & sorts) != engine::Sorts::nothing;
}

/// Empty if the applications that `values` stand for follow from the statement.
std::string_view fault_in(const Proof& proof, const ProofStep& step,
                          const policy::Statement& statement, const Valuation& values,
                          bool uses_itself) {
  if (!step.member.is_string() || !step.owner.is_string() || step.role != statement.role ||
      values.name(statement.owner) != step.owner ||
      !(statement.owner_pattern.is_unbound() ||
        values.is_like(step.owner, statement.owner_pattern))) {
    return "the membership is not the statement's head";
  }
  if (!std::ranges::equal(
          proof.attributes[step.attributes], statement.attributes,
          [&](const AttributeValue& claimed, const policy::Attribute& set) {
            return claimed.name == set.name && has_sort(claimed.value, engine::Sorts::scalar) &&
                   (!set.value ||
                    values.relates(claimed, 0, policy::Comparison::equal, *set.value));
          })) {
    return "the attributes are not the ones that the head sets";
  }
  if (!Support(proof, values, proof.premises[step.premises], proof.absences[step.absences],
               uses_itself ? &step : nullptr)
           .shows(statement.body, true)) {
    return "the body or a condition does not follow";
  }
  return {};
}

/// Empty if the step follows from its statement. A repeated one follows by induction.
std::string_view fault_in(const Proof& proof, const ProofStep& step,
                          const policy::Statement& statement, const Question& question) {
  const engine::Values variables = proof.variables[step.variables];
  if (!std::ranges::equal(variables, statement.variables,
                          [](Value value, const policy::Variable& variable) {
                            return value.is_unbound() || has_sort(value, variable.sorts);
                          })) {
    return "the values do not fit the statement's variables";
  }
  Valuation values(*question.pool, question.parameters, variables, step.member);
  if (step.count == Value::small(1)) {
    return fault_in(proof, step, statement, values, false);
  }
  const engine::Values strides = proof.variables[step.strides];
  if (!step.count.is_integer() || question.pool->number(step.count) < 2 ||
      strides.size() != variables.size() || !std::ranges::all_of(strides, &Value::is_integer) ||
      !std::ranges::all_of(proof.attributes[step.attributes], &Value::is_integer,
                           &AttributeValue::stride)) {
    return "the count or a stride is not valid";
  }
  values.repeat(step.count, strides, Valuation::Applications::first);
  if (const std::string_view fault = fault_in(proof, step, statement, values, false);
      !fault.empty()) {
    return fault;
  }
  values.repeat(step.count, strides, Valuation::Applications::all_later);
  return fault_in(proof, step, statement, values, true);
}

}  // namespace

std::optional<Rejection> Checker::check(const Proof& proof, const Question& question) {
  for (const ProofStepId id : proof.steps.ids()) {
    const ProofStep& step = proof.steps[id];
    if (engine::index_of(step.statement) >= policy_->statements.size()) {
      return Rejection{.step = id, .reason = "the policy has no such statement"};
    }
    // This order is what keeps a proof from resting on itself.
    if (!std::ranges::all_of(proof.premises[step.premises], [&](ProofStepId premise) {
          return premise > id && premise < proof.steps.next_id();
        })) {
      return Rejection{.step = id, .reason = "a premise is not a later step"};
    }
    const std::string_view fault =
        fault_in(proof, step, policy_->statements.get(step.statement, scratch_), question);
    if (!fault.empty()) {
      return Rejection{.step = id, .reason = fault};
    }
  }
  const Valuation values(*question.pool, question.parameters, {}, question.member);
  constexpr std::array first{ProofStepId{}};
  if (proof.steps.empty() || !Support(proof, values, first, {}).shows(*question.role, true)) {
    return Rejection{.step = engine::none<ProofStepId>,
                     .reason = "the first step is not what was asked"};
  }
  return std::nullopt;
}

}  // namespace rtcheck::authz
