#include "policy/check/time_units.hpp"

#include <fmt/core.h>

#include "policy/check/role_uses.hpp"

namespace rtcheck::policy {
namespace {

/// Visits the terms of a sum. A product may convert units, so its factors are left out.
void for_each_term(const Expression& expression, const auto& visit) {
  if (expression.kind != Expression::Kind::chain) {
    visit(expression);
  } else if (const Operator joined = expression.operands.back().joined_by;
             joined == Operator::add || joined == Operator::subtract) {
    for (const Expression& operand : expression.operands) {
      for_each_term(operand, visit);
    }
  }
}

/// Visits the terms on both sides of each comparison with a time.
void for_each_compared_term(const Statement& statement, const TimeTerms& times, const auto& visit) {
  for_each_formula(statement.body, [&](const Formula& formula) {
    if (formula.kind == Formula::Kind::comparison &&
        (times.is_time(formula.operands[0]) || times.is_time(formula.operands[1]))) {
      for_each_term(formula.operands[0], visit);
      for_each_term(formula.operands[1], visit);
    }
  });
}

// The range leaves out the usual ways to write "never", such as 9999999999999 and 2^63 - 1.
void check_term(const Expression& term, const Policy& policy, Diagnostics& diagnostics) {
  constexpr std::int64_t year_2000 = 946'684'800;
  constexpr std::int64_t year_2200 = 7'258'118'400;
  const Value value =
      is_parameter(term) ? policy.names->parameters[term.parameter].fallback : term.value;
  const std::int64_t number =
      value.is_integer() ? policy.pool.number(value).to_int64().value_or(0) : 0;
  for (std::int64_t seconds = number;
       const std::string_view unit : {"milliseconds", "microseconds", "nanoseconds"}) {
    seconds /= 1000;
    if (seconds >= year_2000 && seconds <= year_2200) {
      diagnostics.warning(
          term.span,
          fmt::format("{} looks like a time in {}, but `now` counts seconds", number, unit),
          fmt::format(R"(as seconds it never comes; write {}, or a date as in time("2027-01-01"))",
                      seconds));
    }
  }
}

}  // namespace

TimeTerms::TimeTerms(const Statement& statement, const Policy& policy) : clock_(policy.clock()) {
  if (clock_ == none<ParameterId> || statement.variables.empty()) {
    return;
  }
  VariableSet compared;
  for_each_compared_term(statement, *this, [&](const Expression& term) {
    if (term.kind == Expression::Kind::variable) {
      compared.set(index_of(term.variable));
    }
  });
  variables_ = compared;
}

bool TimeTerms::is_time(const Expression& expression) const {
  bool has_time = false;
  for_each_term(expression, [&](const Expression& term) {
    has_time |= (is_parameter(term) && term.parameter == clock_) ||
                (term.kind == Expression::Kind::variable && variables_[index_of(term.variable)]);
  });
  return has_time;
}

void check_time_units(const Statement& statement, const Policy& policy, Diagnostics& diagnostics) {
  if (policy.clock() == none<ParameterId>) {
    return;
  }
  const auto check = [&](const Expression& term) { check_term(term, policy, diagnostics); };
  for_each_compared_term(statement, TimeTerms(statement, policy), check);
  const Role head{.owner = statement.owner.value, .name = statement.role};
  for (const Attribute& attribute : statement.attributes) {
    const std::optional<AttributeTests> tests = policy.names->uses->tests_of(head, attribute.name);
    if (attribute.value && tests && tests->is_time) {
      for_each_term(*attribute.value, check);
    }
  }
}

}  // namespace rtcheck::policy
