#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "engine/program/rule.hpp"
#include "policy/limits.hpp"
#include "policy/source.hpp"

namespace rtcheck::policy {

using engine::Comparison;
using engine::id_at;
using engine::IdVector;
using engine::index_of;
using engine::none;
using engine::ParameterId;
using engine::Sorts;
using engine::Value;

/// A variable of one statement.
enum class VariableId : std::uint32_t {};
/// A formula of one statement.
enum class FormulaId : std::uint32_t {};

using VariableSet = std::bitset<max_variables>;

enum class Operator : std::uint8_t { add, subtract, multiply, divide, modulo, power };

/// Operations on constants alone have been folded, so a divisor or an exponent is a literal.
struct Expression {
  enum class Kind : std::uint8_t {
    literal,
    member,  // `this`
    parameter,
    variable,
    chain,  // The operands, combined from left to right. A long sum is wide, not deep.
  };

  Kind kind = Kind::literal;
  /// How it combines with the operands before it in a chain.
  Operator joined_by = Operator::add;
  Span span{};
  Value value{};
  ParameterId parameter = none<ParameterId>;
  VariableId variable = none<VariableId>;
  std::vector<Expression> operands{};

  static Expression of(Value literal, Span span = {}) { return {.span = span, .value = literal}; }
};

/// A test of an attribute: `level >= 2`. The form `level: 2` is an equality.
struct Argument {
  Value name;
  Span span;
  Comparison comparison;
  Expression value;
};

struct Step {
  Value role;
  Span span{};
  std::vector<Argument> arguments{};
};

/// A body or a condition. A body is a condition on `this`: a principal is an equality, a
/// wildcard is a pattern, a role is a membership, and `a except b` is `a and not b`.
struct Formula {
  enum class Kind : std::uint8_t {
    all,
    any,
    negation,
    some,
    comparison,  // operands: left, right
    one_of,      // operands: subject, choices...
    like,        // operands: subject, pattern
    contains,    // operands: list, item
    membership,  // operands: member, first owner
  };

  Kind kind = Kind::all;
  Span span{};
  FormulaId id{};
  std::vector<Formula> parts{};
  std::vector<Expression> operands{};
  Comparison comparison = Comparison::equal;
  std::vector<Step> path{};
  /// How many owners of the last step a membership needs.
  std::uint32_t threshold = 1;
  std::vector<VariableId> quantified{};
};

/// An attribute that a head sets. Without a value it has every value.
struct Attribute {
  Value name;
  Span span;
  std::optional<Expression> value;
};

struct Variable {
  Value name;
  Span first_use;
  std::uint32_t uses = 0;
  bool is_quantified = false;
  /// What its uses allow, once types are checked.
  Sorts sorts = Sorts::scalar;
};

struct Statement {
  Span span{};
  Expression owner{};
  /// `doc:*` for the owner `doc:?d`; otherwise unbound.
  Value owner_pattern{};
  Value role{};
  std::vector<Attribute> attributes{};
  /// The body together with every condition.
  Formula body{};
  IdVector<VariableId, Variable> variables{};
};

/// Visits a formula and all that are inside it.
template <class Tree>
void for_each_formula(Tree& formula, const auto& visit) {
  visit(formula);
  for (auto& part : formula.parts) {
    for_each_formula(part, visit);
  }
}

/// Visits each step of each role in a formula.
void for_each_step(const Formula& tree, const auto& visit) {
  for_each_formula(tree, [&](const Formula& formula) {
    for (const Step& step : formula.path) {
      visit(step);
    }
  });
}

/// Visits the literals, parameters, variables and `this` in an expression, a formula or a
/// statement.
template <class Tree>
void for_each_leaf(Tree& tree, const auto& visit) {
  const auto descend = [&](auto& children) {
    for (auto& child : children) {
      for_each_leaf(child, visit);
    }
  };
  if constexpr (std::is_same_v<const Tree, const Expression>) {
    descend(tree.operands);
    if (tree.kind != Expression::Kind::chain) {
      visit(tree);
    }
  } else if constexpr (std::is_same_v<const Tree, const Formula>) {
    descend(tree.operands);
    for (auto& step : tree.path) {
      for (auto& argument : step.arguments) {
        for_each_leaf(argument.value, visit);
      }
    }
    descend(tree.parts);
  } else {
    for_each_leaf(tree.owner, visit);
    for (auto& attribute : tree.attributes) {
      if (attribute.value) {
        for_each_leaf(*attribute.value, visit);
      }
    }
    for_each_leaf(tree.body, visit);
  }
}

/// Whether values alone decide it: it reads no role and has no `some`.
bool is_plain_test(const Formula& formula);

/// A `not` or `except` that is no plain test.
inline bool is_exclusion(const Formula& formula) {
  return formula.kind == Formula::Kind::negation && !is_plain_test(formula);
}

/// The variables that get a value from a role, however the formula is satisfied.
VariableSet bound_by(const Formula& formula);

/// Null if the statement has no such formula.
const Formula* find_formula(const Statement& statement, FormulaId id);

}  // namespace rtcheck::policy
