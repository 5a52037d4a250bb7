#pragma once

#include "authz/checker/named_choices.hpp"
#include "engine/base/value_pool.hpp"
#include "policy/syntax/ast.hpp"

namespace rtcheck::authz {

/// What the names of a statement stand for in one proof step.
struct Bindings {
  const engine::ValuePool* pool;
  engine::Values parameters;
  engine::Values variables;
  engine::Value member;
  /// What is left of the question's budget.
  std::uint64_t* steps_left;
  NamedChoices* choices;

  /// The value of an expression without arithmetic; otherwise, or if it is missing, unbound.
  [[nodiscard]] engine::Value name(const policy::Expression& expression) const {
    using Kind = policy::Expression::Kind;
    if (expression.kind == Kind::literal) {
      return expression.value;
    }
    if (expression.kind == Kind::parameter) {
      return parameters[index_of(expression.parameter)];
    }
    if (expression.kind == Kind::variable) {
      return variables[engine::index_of(expression.variable)];
    }
    return expression.kind == Kind::member ? member : engine::Value::unbound();
  }
};

/// `order` has the sign of left minus right.
constexpr bool holds(policy::Comparison comparison, std::int64_t order) {
  switch (comparison) {
    case policy::Comparison::equal: return order == 0;
    case policy::Comparison::not_equal: return order != 0;
    case policy::Comparison::less: return order < 0;
    case policy::Comparison::at_most: return order <= 0;
    case policy::Comparison::greater: return order > 0;
    case policy::Comparison::at_least: return order >= 0;
  }
  return false;
}

}  // namespace rtcheck::authz
