#include "policy/syntax/ast.hpp"

#include <algorithm>

namespace rtcheck::policy {

bool is_plain_test(const Formula& formula) {
  return formula.kind != Formula::Kind::membership && formula.kind != Formula::Kind::some &&
         std::ranges::all_of(formula.parts, is_plain_test);
}

VariableSet bound_by(const Formula& formula) {
  VariableSet bound;
  const auto bind = [&](const Expression& expression) {
    if (expression.kind == Expression::Kind::variable) {
      bound.set(index_of(expression.variable));
    }
  };
  if (formula.kind == Formula::Kind::membership) {
    bind(formula.operands[0]);
    for (const Step& step : formula.path) {
      for (const Argument& argument : step.arguments) {
        if (argument.comparison == Comparison::equal) {
          bind(argument.value);
        }
      }
    }
  } else if (formula.kind == Formula::Kind::any) {
    bound.set();
    for (const Formula& part : formula.parts) {
      bound &= bound_by(part);
    }
  } else if (formula.kind != Formula::Kind::negation) {
    for (const Formula& part : formula.parts) {
      bound |= bound_by(part);
    }
  }
  return bound;
}

const Formula* find_formula(const Statement& statement, FormulaId id) {
  const Formula* found = nullptr;
  for_each_formula(statement.body,
                   [&](const Formula& formula) { found = formula.id == id ? &formula : found; });
  return found;
}

}  // namespace rtcheck::policy
