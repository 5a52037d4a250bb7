#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include <set>
#include "engine/base/value_pool.hpp"
#include "engine/datalog/rule.hpp"
#include "policy/syntax/limits.hpp"
#include "policy/syntax/source.hpp"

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
  /// The operator between this operand and the ones before it in a chain.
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
  /// The `k` of `k of ROLE`: how many distinct owners of the last step must have the member.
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
  /// The sorts that its uses allow, once types are checked.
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

/// Visits each membership in a formula, and says whether it is excluded.
void for_each_membership(const Formula& formula, const auto& visit, bool is_excluded = false) {
  if (formula.kind == Formula::Kind::membership) {
    visit(formula, is_excluded);
  }
  for (const Formula& part : formula.parts) {
    for_each_membership(part, visit, is_excluded != (formula.kind == Formula::Kind::negation));
  }
}

/// Visits each formula, and says whether any `not` or `except` stands above it.
void for_each_formula_with_negation(const Formula& formula, const auto& visit,
                                    bool is_under_negation = false) {
  visit(formula, is_under_negation);
  for (const Formula& part : formula.parts) {
    for_each_formula_with_negation(part, visit,
                                   is_under_negation || formula.kind == Formula::Kind::negation);
  }
}

/// The owner of the step's role. Unbound where it could be anyone: after a link, or for a variable.
inline Value named_owner(const Formula& membership, const Step& step) {
  return &step == membership.path.data() ? membership.operands[1].value : Value::unbound();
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

/// Like `for_each_leaf`, but the patterns of `like` go to `visit_pattern`. `tree` is `formula` or
/// the statement that it is the body of.
void for_each_leaf_but_patterns(const auto& tree, const Formula& formula, const auto& visit,
                                const auto& visit_pattern) {
  std::set<const Expression*> patterns;
  for_each_formula(formula, [&](const Formula& part) {
    if (part.kind == Formula::Kind::like) {
      patterns.insert(&part.operands[1]);
    }
  });
  for_each_leaf(tree, [&](const Expression& leaf) {
    patterns.contains(&leaf) ? visit_pattern(leaf.value) : visit(leaf);
  });
}

/// The first leaf that `is_wanted` accepts; null if there is none.
template <class Tree>
const Expression* find_leaf(const Tree& tree, const auto& is_wanted) {
  const Expression* found = nullptr;
  for_each_leaf(tree, [&](const Expression& leaf) {
    found = found == nullptr && is_wanted(leaf) ? &leaf : found;
  });
  return found;
}

inline bool is_this(const Expression& expression) {
  return expression.kind == Expression::Kind::member;
}

inline bool is_parameter(const Expression& expression) {
  return expression.kind == Expression::Kind::parameter;
}

/// Whether values alone decide the formula: it reads no role and has no `some`.
bool is_plain_test(const Formula& formula);

/// Whether the formula is a `not` or `except` over a role or a `some`.
inline bool is_exclusion(const Formula& formula) {
  return formula.kind == Formula::Kind::negation && !is_plain_test(formula);
}

/// `this in owner.role`
inline Formula membership_of(Value owner, Value role) {
  return {.kind = Formula::Kind::membership,
          .operands = {{.kind = Expression::Kind::member}, Expression::of(owner)},
          .path = {{.role = role}}};
}

inline Formula comparison_of(Expression left, Comparison comparison, Expression right) {
  return {.kind = Formula::Kind::comparison,
          .operands = {std::move(left), std::move(right)},
          .comparison = comparison};
}

/// `this = principal`
inline Formula member_is(Value principal) {
  return comparison_of({.kind = Expression::Kind::member}, Comparison::equal,
                       Expression::of(principal));
}

/// `parameter >= least`
inline Formula at_least(ParameterId parameter, Value least) {
  return comparison_of({.kind = Expression::Kind::parameter, .parameter = parameter},
                       Comparison::at_least, Expression::of(least));
}

inline Formula negation_of(Formula formula) {
  return {.kind = Formula::Kind::negation, .parts = {std::move(formula)}};
}

/// Whether the formula is `this = principal`. The principal is then its second operand.
inline bool names_member(const Formula& formula) {
  return formula.kind == Formula::Kind::comparison && formula.comparison == Comparison::equal &&
         formula.operands[0].kind == Expression::Kind::member &&
         formula.operands[1].value.is_string();
}

/// Whether the owner is of the type that the head asks for, if it asks for one.
bool fits_owner_type(const Statement& statement, Value owner, const engine::ValuePool& pool);

/// The formula's conjuncts, with nested conjunctions flattened.
std::vector<const Formula*> conjuncts_of(const Formula& formula);

/// Whether the formula contains a membership.
bool reads_role(const Formula& formula);

/// The variables that get a value from a role, however the formula is satisfied.
VariableSet bound_by(const Formula& formula);

/// Gives each formula of the statement its own id.
void number_formulas(Statement& statement);

/// Null if the statement has no such formula.
const Formula* find_formula(const Statement& statement, FormulaId id);

/// Visits each role name that a statement defines or reads, with the attributes that it sets or
/// tests.
void for_each_role_use(const Statement& statement, const auto& visit) {
  visit(statement.role, statement.attributes);
  for_each_step(statement.body, [&](const Step& step) { visit(step.role, step.arguments); });
}

}  // namespace rtcheck::policy
