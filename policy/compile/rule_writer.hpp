#pragma once

#include <map>
#include <optional>
#include <string>

#include "engine/base/value_pool.hpp"
#include "policy/syntax/ast.hpp"

namespace rtcheck::policy {

/// Writes one Datalog rule for a statement: it names the values and does the arithmetic.
class RuleWriter {
 public:
  RuleWriter(const Statement& statement, const engine::ValuePool& pool)
      : statement_(&statement), pool_(&pool) {}

  /// Each operation becomes an atom of D (difference) or M (multiplication). A division becomes two
  /// atoms and a range.
  engine::Term term(const Expression& expression);
  engine::Term constant(Value value) { return draft_.constant(value); }
  engine::Term variable(VariableId id);
  engine::Term member();
  engine::Term temporary(std::string name, engine::Label label = none<engine::Label>) {
    return draft_.variable(std::move(name), label);
  }
  /// From here on, `this` is that principal.
  void fix_member(Value principal) { member_ = constant(principal); }

  /// Sets the label of the literals added from here on.
  void set_label(FormulaId formula) { label_ = static_cast<engine::Label>(formula); }
  void add(engine::Literal literal);
  void compare(engine::Term left, Comparison comparison, engine::Term right);
  void require_sort(engine::Term term, Sorts sorts);

  /// Notes that the term has the sort that it should, so that it needs no test.
  void trust(engine::Term term);
  /// Tests the sort of each variable that is not trusted, and of `this`.
  engine::Draft finish(engine::RelationId relation, std::vector<engine::Term> head) &&;

 private:
  engine::Term apply(engine::Term left, const Expression& operation, engine::Term right);
  engine::Term halved_sum(std::span<const Expression> operands, std::span<const engine::Term> terms,
                          bool is_negated);
  engine::Term sum(engine::Term left, engine::Term right);
  engine::Term product(engine::Term x, engine::Term y);
  engine::Term difference(engine::Term left, engine::Term right);
  engine::Term power(engine::Term base, std::int64_t exponent);

  const Statement* statement_;
  const engine::ValuePool* pool_;
  engine::Draft draft_;
  std::map<VariableId, engine::Term> variables_;
  std::optional<engine::Term> member_;
  std::vector<bool> is_trusted_;
  engine::Label label_ = none<engine::Label>;
  std::size_t products_ = 0;
  std::size_t sums_ = 0;
};

}  // namespace rtcheck::policy
