#include "authz/checker/checker.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <memory>

#include "authz/checker/valuation.hpp"
#include "engine/base/budget.hpp"

namespace rtcheck::authz {
namespace {

using engine::Value;
using policy::Formula;

/// Decides whether formulas follow from one step's values, premises and absences.
class Support {
 public:
  Support(const Proof& proof, const Valuation& values, std::span<const ProofStepId> premises,
          std::span<const policy::FormulaId> absences, const ProofStep* repeated = nullptr)
      : proof_(proof),
        values_(values),
        repeated_(repeated),
        premises_(premises),
        absences_(absences) {
    if (premises.size() + absences.size() > max_scanned) {
      sort();
    }
  }

  /// Whether the formula is shown to have this truth value. With a value missing, it is neither.
  [[nodiscard]] bool shows(const Formula& formula, bool truth) const {
    if (formula.kind == Formula::Kind::membership) {
      return truth && shows_membership(formula);
    }
    return formula.operands.empty() ? shows_compound(formula, truth)
                                    : values_.test(formula) == truth;
  }

 private:
  [[nodiscard, gnu::flatten, gnu::noinline]] bool shows_compound(const Formula& formula,
                                                                 bool truth) const {
    switch (formula.kind) {
      case Formula::Kind::all:
      case Formula::Kind::any: {
        const bool needs_all = (formula.kind == Formula::Kind::all) == truth;
        if (const Formula* likely = needs_all ? nullptr : values_.likely_part(formula);
            likely != nullptr && shows(*likely, truth)) {
          return true;
        }
        for (const Formula& part : formula.parts) {
          if (shows(part, truth) != needs_all) {
            return !needs_all;
          }
        }
        return needs_all;
      }
      case Formula::Kind::negation:
        return shows(formula.parts[0], !truth) ||
               (truth && is_assumed(formula.id) && !is_plain_test(formula));
      case Formula::Kind::some: return truth && shows(formula.parts[0], true);
      default: return false;
    }
  }

  static constexpr std::size_t max_scanned = 8;

  struct Sorted {
    std::vector<ProofStepId> premises;  // By role.
    std::vector<policy::FormulaId> absences;
  };

  [[nodiscard]] auto by_role() const {
    return
        [this](ProofStepId id) { return std::pair(proof_.steps[id].owner, proof_.steps[id].role); };
  }

  /// So that a step with thousands of premises is not checked in quadratic time.
  [[gnu::noinline]] void sort() {
    sorted_ = std::make_unique<Sorted>(Sorted{.premises = {premises_.begin(), premises_.end()},
                                              .absences = {absences_.begin(), absences_.end()}});
    std::ranges::sort(sorted_->premises, {}, by_role());
    std::ranges::sort(sorted_->absences);
  }

  [[nodiscard]] bool is_assumed(policy::FormulaId id) const {
    return sorted_ ? std::ranges::binary_search(sorted_->absences, id)
                   : std::ranges::count(absences_, id) > 0;
  }

  /// Whether `fits` holds for the member of some premise in that role, with the step's attributes.
  [[nodiscard]] bool any_member(Value owner, const policy::Step& step, const auto& fits) const {
    const auto serves = [&](const ProofStep& premise) {
      return premise.owner == owner && premise.role == step.role &&
             (step.arguments.empty() || has_attributes(premise, step)) && fits(premise.member);
    };
    std::span<const ProofStepId> ids = premises_;
    if (sorted_) {
      ids = std::ranges::equal_range(sorted_->premises, std::pair(owner, step.role), {}, by_role());
    }
    for (const ProofStepId id : ids) {
      if (serves(proof_.steps[id])) {
        return true;
      }
    }
    return repeated_ != nullptr && serves(*repeated_);
  }

  [[nodiscard, gnu::noinline]] bool has_attributes(const ProofStep& premise,
                                                   const policy::Step& step) const {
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
    const auto holds_member = [&](Value owner) {
      return any_member(owner, membership.path.back(),
                        [&](Value found) { return found == member; });
    };
    if (membership.path.size() == 1) {
      return holds_member(values_.name(membership.operands[1]));
    }
    if (membership.path.size() == 2 && membership.threshold == 1 && !sorted_) {
      return any_member(values_.name(membership.operands[1]), membership.path[0], holds_member);
    }
    return shows_path(membership, holds_member);
  }

  [[nodiscard, gnu::noinline]] bool shows_path(const Formula& membership,
                                               const auto& holds_member) const {
    // The owners for each step of the path are appended after those for the previous step.
    boost::container::small_vector<Value, max_scanned> owners;
    owners.push_back(values_.name(membership.operands[1]));
    std::ptrdiff_t first = 0;
    for (const policy::Step& step : std::span(membership.path).first(membership.path.size() - 1)) {
      for (const std::ptrdiff_t end = std::ssize(owners); first < end; ++first) {
        std::ignore = any_member(*(owners.begin() + first), step, [&](Value found) {
          owners.push_back(found);
          return false;
        });
      }
      if (std::ssize(owners) > first + 1) {
        std::sort(owners.begin() + first, owners.end());
        owners.erase(std::unique(owners.begin() + first, owners.end()), owners.end());
      }
    }
    return std::cmp_greater_equal(std::count_if(owners.begin() + first, owners.end(), holds_member),
                                  membership.threshold);
  }

  const Proof& proof_;
  const Valuation& values_;
  /// Set for a repeated step, whose previous application counts as a premise.
  const ProofStep* repeated_;
  std::span<const ProofStepId> premises_;
  std::span<const policy::FormulaId> absences_;
  std::unique_ptr<Sorted> sorted_;
};

bool has_sort(Value value, engine::Sorts sorts) {
  return (value.sort() & sorts) != engine::Sorts::nothing;
}

/// Why the applications that `values` stand for do not follow from the statement; empty if they do.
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

/// Why a repeated step does not follow by induction; empty if it does.
[[gnu::noinline]] std::string_view fault_in_repeated(const Proof& proof, const ProofStep& step,
                                                     const policy::Statement& statement,
                                                     const Bindings& bindings) {
  const engine::Values strides = proof.variables[step.strides];
  if (!step.count.is_integer() || bindings.pool->number(step.count) < 2 ||
      strides.size() != bindings.variables.size() ||
      !std::ranges::all_of(strides, &Value::is_integer) ||
      !std::ranges::all_of(proof.attributes[step.attributes], &Value::is_integer,
                           &AttributeValue::stride)) {
    return "the count or a stride is not valid";
  }
  ExactValuation moving(bindings);
  const Valuation values(bindings, &moving);
  moving.repeat(step.count, strides, ExactValuation::Applications::first);
  if (const std::string_view fault = fault_in(proof, step, statement, values, false);
      !fault.empty()) {
    return fault;
  }
  moving.repeat(step.count, strides, ExactValuation::Applications::all_later);
  return fault_in(proof, step, statement, values, true);
}

/// What the steps of one proof share.
struct CheckContext {
  std::uint64_t steps_left;
  NamedChoices& choices;

  Bindings bindings(const Question& question, engine::Values variables, Value member) {
    return {.pool = question.pool,
            .parameters = question.parameters,
            .variables = variables,
            .member = member,
            .steps_left = &steps_left,
            .choices = &choices};
  }
};

/// Why the step does not follow from its statement; empty if it does.
std::string_view fault_in(const Proof& proof, const ProofStep& step,
                          const policy::Statement& statement, const Question& question,
                          CheckContext& context) {
  const engine::Values variables = proof.variables[step.variables];
  if (!std::ranges::equal(variables, statement.variables,
                          [](Value value, const policy::Variable& variable) {
                            return value.is_unbound() || has_sort(value, variable.sorts);
                          })) {
    return "the values do not fit the statement's variables";
  }
  const Bindings bindings = context.bindings(question, variables, step.member);
  if (step.count == Value::small(1)) {
    return fault_in(proof, step, statement, Valuation(bindings), false);
  }
  return fault_in_repeated(proof, step, statement, bindings);
}

/// Why the step does not follow from a plain statement; empty if it does.
std::string_view fault_in(const Proof& proof, const ProofStep& step,
                          const policy::PlainStatement& statement) {
  if (step.owner != statement.owner || step.role != statement.role || step.attributes.size != 0 ||
      step.variables.size != 0 || step.count != Value::small(1)) {
    return "the membership is not the statement's head";
  }
  const auto gives_member = [&](ProofStepId id) {
    const ProofStep& premise = proof.steps[id];
    return premise.owner == statement.principal && premise.role == statement.body_role &&
           premise.member == step.member;
  };
  const bool follows = statement.body_role.is_unbound()
                           ? step.member == statement.principal
                           : std::ranges::any_of(proof.premises[step.premises], gives_member);
  return follows ? "" : "the body does not follow";
}

bool answers(const Proof& proof, const Question& question, CheckContext& context) {
  constexpr std::array first{ProofStepId{}};
  const policy::Step& asked = question.role->path.front();
  const ProofStep& given = proof.steps[first[0]];
  if (asked.arguments.empty()) {
    return given.owner == question.role->operands[1].value && given.role == asked.role &&
           given.member == question.member;
  }
  const Bindings bindings = context.bindings(question, {}, question.member);
  return Support(proof, Valuation(bindings), first, {}).shows(*question.role, true);
}

std::optional<Rejection> replay(const Proof& proof, const Question& question,
                                const policy::StatementList& statements, NamedChoices& choices) {
  CheckContext context{.steps_left = question.budget, .choices = choices};
  for (const ProofStepId id : proof.steps.ids()) {
    const ProofStep& step = proof.steps[id];
    if (!statements.contains(step.statement)) {
      return Rejection{.step = id, .reason = "the policy has no such statement"};
    }
    if (!passes_filter(static_cast<engine::Origin>(step.statement), question.filter)) {
      return Rejection{.step = id,
                       .reason = "its credential is revoked, or not valid at that time"};
    }
    // This order is what keeps a proof from resting on itself.
    if (!std::ranges::all_of(proof.premises[step.premises], [&](ProofStepId premise) {
          return premise > id && premise < proof.steps.next_id();
        })) {
      return Rejection{.step = id, .reason = "a premise is not a later step"};
    }
    const std::optional<policy::PlainStatement> plain = statements.plain(step.statement);
    const std::string_view fault =
        plain ? fault_in(proof, step, *plain)
              : fault_in(proof, step, statements.general(step.statement), question, context);
    if (!fault.empty()) {
      return Rejection{.step = id, .reason = fault};
    }
  }
  if (proof.steps.empty() || !answers(proof, question, context)) {
    return Rejection{.step = engine::none<ProofStepId>,
                     .reason = "the first step is not what was asked"};
  }
  return std::nullopt;
}

}  // namespace

[[gnu::flatten]] std::optional<Rejection> Checker::check(const Proof& proof,
                                                         const Question& question) const {
  try {
    return replay(proof, question, policy_->statements, choices_);
  } catch (const engine::Interrupted&) {
    return Rejection{.step = engine::none<ProofStepId>,
                     .reason = "checking the arithmetic takes more than the budget",
                     .is_over_budget = true};
  }
}

}  // namespace rtcheck::authz
