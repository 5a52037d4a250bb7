#include "policy/syntax/ast.hpp"

#include <algorithm>
#include "engine/constraints/pattern.hpp"

namespace rtcheck::policy {

bool is_plain_test(const Formula& formula) {
  return formula.kind != Formula::Kind::membership && formula.kind != Formula::Kind::some &&
         std::ranges::all_of(formula.parts, is_plain_test);
}

bool fits_owner_type(const Statement& statement, Value owner, const engine::ValuePool& pool) {
  return statement.owner_pattern.is_unbound() ||
         engine::matches_pattern(pool.text(owner), pool.text(statement.owner_pattern));
}

std::vector<const Formula*> conjuncts_of(const Formula& formula) {
  if (formula.kind != Formula::Kind::all) {
    return {&formula};
  }
  std::vector<const Formula*> all;
  for (const Formula& part : formula.parts) {
    std::ranges::copy(conjuncts_of(part), std::back_inserter(all));
  }
  return all;
}

bool reads_role(const Formula& formula) {
  return formula.kind == Formula::Kind::membership ||
         std::ranges::any_of(formula.parts, reads_role);
}

void number_formulas(Statement& statement) {
  std::size_t count = 0;
  for_each_formula(statement.body,
                   [&](Formula& formula) { formula.id = id_at<FormulaId>(count++); });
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
