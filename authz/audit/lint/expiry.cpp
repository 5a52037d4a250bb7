#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"
#include "policy/analysis/satisfier.hpp"

namespace rtcheck::audit {
namespace {

using engine::Comparison;
using policy::Expression, policy::Formula;

/// The test `limit > now`, or `limit >= now` if it is not strict.
struct Deadline {
  const Expression* limit;
  bool is_strict;
};

class ExpiryCheck {
 public:
  explicit ExpiryCheck(LintContext& context)
      : context_(context),
        clock_(context.policy().clock()),
        satisfier_(context.policy(), context.audited.budget()) {
    for (const policy::Statement& statement : context.policy().statements.general()) {
      for_each_formula(statement.body, [&](const Formula& formula) {
        for (const policy::Step& step : formula.path) {
          const Value owner = named_owner(formula, step);
          for (const policy::Argument& argument : step.arguments) {
            note_test({step.role, argument.name, owner}, argument, statement);
          }
        }
      });
    }
  }

  void check(const policy::Statement& statement) {
    if (has_run_out(statement)) {
      context_.report(Rule::expired_statement, statement.span,
                      "this statement can no longer hold, since its time has passed",
                      "remove it, or renew it");
    }
    for (const policy::Attribute& attribute : statement.attributes) {
      auto test = tests_.find({statement.role, attribute.name, statement.owner.value});
      if (test == tests_.end()) {
        test = tests_.find({statement.role, attribute.name, Value::unbound()});
      }
      const policy::Expression* limit = attribute.value ? &*attribute.value : nullptr;
      if (test != tests_.end() && limit != nullptr &&
          has_passed({.limit = limit, .is_strict = test->second.is_strict})) {
        context_.report(Rule::expired_statement, limit->span,
                        fmt::format("this time has passed, so the test of `{}` at {} fails",
                                    context_.audited.text(attribute.name),
                                    context_.sources.place(test->second.span)),
                        "renew it, or remove the statement if nothing else reads that membership");
      }
    }
  }

 private:
  /// The role name, the attribute, and the owner, who is unbound where it could be anyone.
  using Tested = std::array<Value, 3>;
  struct Test {
    engine::Span span;
    bool is_strict;
  };

  [[nodiscard]] bool is_clock(const Expression& leaf) const { return leaf.parameter == clock_; }

  [[nodiscard]] std::optional<Deadline> deadline_in(const Formula& test) const {
    if (test.kind != Formula::Kind::comparison || !is_ordering(test.comparison)) {
      return std::nullopt;
    }
    const bool rises =
        test.comparison == Comparison::less || test.comparison == Comparison::at_most;
    if (!is_clock(test.operands[rises ? 0 : 1])) {
      return std::nullopt;
    }
    return Deadline{
        .limit = &test.operands[rises ? 1 : 0],
        .is_strict = test.comparison == Comparison::less || test.comparison == Comparison::greater};
  }

  [[nodiscard]] bool has_passed(Deadline deadline) const {
    const Value limit = deadline.limit->value;
    return limit.is_small() &&
           limit.as_small() < context_.options.now + (deadline.is_strict ? 1 : 0);
  }

  /// `until > now`, or `until: ?t` and `now < ?t`.
  void note_test(Tested tested, const policy::Argument& argument,
                 const policy::Statement& statement) {
    if (is_clock(argument.value) && (argument.comparison == Comparison::greater ||
                                     argument.comparison == Comparison::at_least)) {
      tests_.try_emplace(tested, argument.span, argument.comparison == Comparison::greater);
    }
    if (argument.comparison != Comparison::equal ||
        argument.value.kind != Expression::Kind::variable) {
      return;
    }
    for (const Formula* part : conjuncts_of(statement.body)) {
      if (const auto deadline = deadline_in(*part);
          deadline && deadline->limit->variable == argument.value.variable) {
        tests_.try_emplace(tested, part->span, deadline->is_strict);
      }
    }
  }

  bool has_run_out(const policy::Statement& statement) {
    std::vector<Formula> timed;
    for (const Formula* part : conjuncts_of(statement.body)) {
      if (!reads_role(*part) &&
          find_leaf(*part, [&](const Expression& leaf) { return is_clock(leaf); }) != nullptr) {
        timed.push_back(*part);
      }
    }
    // Most such statements have one date, and need no solver.
    if (const auto deadline = timed.size() == 1 ? deadline_in(timed[0]) : std::nullopt;
        timed.empty() || (deadline && deadline->limit->operands.empty())) {
      return deadline && has_passed(*deadline);
    }
    std::vector<Formula> from_now = timed;
    from_now.push_back(policy::at_least(clock_, Value::small(context_.options.now)));
    return !satisfier_.may_hold(std::move(from_now), statement) &&
           satisfier_.may_hold(std::move(timed), statement);
  }

  LintContext& context_;
  engine::ParameterId clock_;
  policy::Satisfier satisfier_;
  std::map<Tested, Test> tests_;
};

}  // namespace

void find_expired_statements(LintContext& context) {
  if (context.policy().clock() == engine::none<engine::ParameterId>) {
    return;
  }
  ExpiryCheck expiry(context);
  for (const policy::Statement& statement : context.policy().statements.general()) {
    expiry.check(statement);
  }
}

}  // namespace rtcheck::audit
