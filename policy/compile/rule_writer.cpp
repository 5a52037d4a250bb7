#include "policy/compile/rule_writer.hpp"
#include <algorithm>

namespace rtcheck::policy {
namespace {

/// A long sum is compiled as a balanced tree. From left to right, each partial sum of missing
/// values would repeat all the terms before it.
bool is_long_sum(const Expression& chain) {
  constexpr std::size_t longest_in_order = 32;
  return chain.operands.size() > longest_in_order &&
         std::ranges::all_of(chain.operands, [](const Expression& operand) {
           return operand.joined_by == Operator::add || operand.joined_by == Operator::subtract;
         });
}

}  // namespace

using engine::Literal;
using engine::Term;

Term RuleWriter::variable(VariableId id) {
  const auto [entry, is_new] = variables_.try_emplace(id);
  if (is_new) {
    entry->second = temporary(std::string(pool_->text(statement_->variables[id].name).substr(1)),
                              static_cast<engine::Label>(id));
  }
  return entry->second;
}

Term RuleWriter::member() {
  if (!member_) {
    member_ = temporary("member");
  }
  return *member_;
}

Term RuleWriter::term(const Expression& expression) {
  switch (expression.kind) {
    case Expression::Kind::literal: return constant(expression.value);
    case Expression::Kind::member: return member();
    case Expression::Kind::parameter: return Term::of(expression.parameter);
    case Expression::Kind::variable: return variable(expression.variable);
    case Expression::Kind::chain: break;
  }
  std::vector<Term> operands;
  operands.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) {
    operands.push_back(term(operand));
  }
  if (is_long_sum(expression)) {
    return halved_sum(expression.operands, operands, false);
  }
  Term result = operands[0];
  for (std::size_t i = 1; i < operands.size(); ++i) {
    result = apply(result, expression.operands[i], operands[i]);
  }
  return result;
}

/// Sums the terms as a balanced tree. The first counts as positive; `is_negated` flips the signs of
/// the others.
Term RuleWriter::halved_sum(std::span<const Expression> operands, std::span<const Term> terms,
                            bool is_negated) {
  if (terms.size() == 1) {
    return terms[0];
  }
  const std::size_t half = terms.size() / 2;
  const bool is_minus = operands[half].joined_by == Operator::subtract;
  const Term left = halved_sum(operands.first(half), terms.first(half), is_negated);
  const Term right = halved_sum(operands.subspan(half), terms.subspan(half), is_minus);
  return is_minus != is_negated ? difference(left, right) : sum(left, right);
}

Term RuleWriter::apply(Term left, const Expression& operation, Term right) {
  switch (operation.joined_by) {
    case Operator::subtract: return difference(left, right);
    case Operator::multiply: return product(left, right);
    case Operator::power: return power(left, operation.value.as_small());
    case Operator::add: return sum(left, right);
    case Operator::divide:
    case Operator::modulo: break;
  }
  const Term quotient = temporary("q");
  const Term remainder = difference(left, product(right, quotient));
  compare(remainder, Comparison::at_least, constant(Value::small(0)));
  compare(remainder, Comparison::less, right);
  return operation.joined_by == Operator::divide ? quotient : remainder;
}

Term RuleWriter::product(Term x, Term y) {
  const Term result = temporary("t" + std::to_string(++products_));
  add({.kind = Literal::Kind::product, .terms = {x, y, result}});
  return result;
}

Term RuleWriter::sum(Term left, Term right) {
  const Term result = temporary("e" + std::to_string(++sums_));
  add({.kind = Literal::Kind::difference, .terms = {result, right, left}});
  return result;
}

Term RuleWriter::difference(Term left, Term right) {
  const Term result = temporary("e" + std::to_string(++sums_));
  add({.kind = Literal::Kind::difference, .terms = {left, right, result}});
  return result;
}

Term RuleWriter::power(Term base, std::int64_t exponent) {
  if (exponent == 0) {
    // The base must still have a value.
    require_sort(base, Sorts::integer);
    return constant(Value::small(1));
  }
  if (exponent == 1) {
    return base;
  }
  const Term half = power(base, exponent / 2);
  const Term square = product(half, half);
  return exponent % 2 == 0 ? square : product(square, base);
}

void RuleWriter::add(Literal literal) {
  const bool implies_sorts = literal.kind == Literal::Kind::difference ||
                             literal.kind == Literal::Kind::product ||
                             literal.kind == Literal::Kind::like || is_ordering(literal.comparison);
  for (const Term term : implies_sorts ? std::span(literal.terms) : std::span<Term>()) {
    trust(term);
  }
  literal.label = label_;
  draft_.rule.body.push_back(std::move(literal));
}

void RuleWriter::compare(Term left, Comparison comparison, Term right) {
  add({.kind = Literal::Kind::compare, .terms = {left, right}, .comparison = comparison});
}

void RuleWriter::require_sort(Term term, Sorts sorts) {
  add({.kind = Literal::Kind::has_sort, .terms = {term}, .sorts = sorts});
}

void RuleWriter::trust(Term term) {
  if (term.is_variable()) {
    is_trusted_.resize(draft_.rule.variables.size());
    is_trusted_[term.index] = true;
  }
}

engine::Draft RuleWriter::finish(engine::RelationId relation, std::vector<Term> head) && {
  label_ = none<engine::Label>;
  is_trusted_.resize(draft_.rule.variables.size());
  for (const auto& [id, term] : variables_) {
    if (!is_trusted_[term.index]) {
      require_sort(term, statement_->variables[id].sorts);
    }
  }
  if (member_ && member_->is_variable() && !is_trusted_[member_->index]) {
    require_sort(*member_, Sorts::string);
  }
  draft_.rule.relation = relation;
  draft_.rule.head = std::move(head);
  return std::move(draft_);
}

}  // namespace rtcheck::policy
