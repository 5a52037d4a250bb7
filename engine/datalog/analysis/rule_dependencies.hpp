#pragma once

#include <vector>

#include "engine/constraints/context.hpp"
#include "engine/datalog/analysis/boolean_functions.hpp"
#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// What a Boolean function over columns says when a column's variable is true.
enum class Property : std::uint8_t {
  /// The column has finitely many values.
  finite,
  /// The column's values lie in one finite set that is fixed before the relation is evaluated.
  contained,
};

/// How one rule passes a property from the columns of its atoms to those of its head. Negations
/// only remove tuples, so they are left out.
class RuleDependencies {
 public:
  RuleDependencies(const Clause& clause, BooleanFunctions& functions, Context& context);

  [[nodiscard]] const Rule& rule() const { return *rule_; }
  [[nodiscard]] Function head(Property property, const IdVector<RelationId, Function>& known) const;

 private:
  Function term(Term term);
  void add_literal(const Literal& literal);
  void add_arithmetic(const Clause& clause, Context& context);
  /// Records that each of the terms is finite if all the others are.
  void add_balance(const std::vector<Function>& terms);

  const Rule* rule_;
  BooleanFunctions* functions_;
  /// The Boolean variable for each variable of the rule. A head variable uses that of its column;
  /// the others are numbered after the columns.
  std::vector<Function> variables_;
  std::size_t next_variable_;
  std::vector<std::pair<RelationId, std::vector<Function>>> atoms_;
  /// What the builtins imply: `shared_` for both properties, `computed_` for finiteness alone.
  Function shared_ = Function::always;
  Function computed_ = Function::always;
};

/// The most variables that a Boolean function may have, which limits the depth of recursion.
inline constexpr std::size_t max_described_variables = 2048;

}  // namespace rtcheck::engine
