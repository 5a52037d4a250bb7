#include "engine/datalog/analysis/rule_dependencies.hpp"

#include <map>

#include "engine/constraints/linear/regions.hpp"
#include "engine/datalog/analysis/linear_body.hpp"

namespace rtcheck::engine {

RuleDependencies::RuleDependencies(const Clause& clause, BooleanFunctions& functions,
                                   Context& context)
    : rule_(clause.rule),
      functions_(&functions),
      variables_(rule_->variables.size(), none<Function>),
      next_variable_(rule_->head.size()) {
  std::size_t size = rule_->head.size();
  for (const Literal& literal : rule_->body) {
    size += literal.terms.size();
  }
  context.budget.spend(8 + size);
  if (size > max_described_variables) {
    return;
  }
  for (std::size_t column = 0; column < rule_->head.size(); ++column) {
    const Term head = rule_->head[column];
    if (head.is_variable() && variables_[head.index] == none<Function>) {
      variables_[head.index] = functions.variable(column);
    }
    shared_ =
        functions.both(shared_, functions.equivalence(functions.variable(column), term(head)));
  }
  for (const Literal& literal : rule_->body) {
    add_literal(literal);
  }
  if (has_arithmetic(*rule_)) {
    add_arithmetic(clause, context);
  }
}

Function RuleDependencies::term(Term term) {
  if (term.kind == Term::Kind::constant) {
    return Function::always;
  }
  if (term.is_variable() && variables_[term.index] != none<Function>) {
    return variables_[term.index];
  }
  const Function fresh = functions_->variable(next_variable_++);
  return term.is_variable() ? variables_[term.index] = fresh : fresh;
}

void RuleDependencies::add_literal(const Literal& literal) {
  BooleanFunctions& logic = *functions_;
  std::vector<Function> terms;
  terms.reserve(literal.terms.size());
  for (const Term each : literal.terms) {
    terms.push_back(term(each));
  }
  if (literal.reads_relation() && !literal.negated) {
    atoms_.emplace_back(literal.relation, std::move(terms));
  } else if (literal.kind == Literal::Kind::compare && literal.comparison == Comparison::equal) {
    shared_ = logic.both(shared_, logic.equivalence(terms[0], terms[1]));
  } else if (literal.kind == Literal::Kind::product) {
    computed_ = logic.both(computed_, logic.implication(logic.both(terms[0], terms[1]), terms[2]));
  } else if (literal.kind == Literal::Kind::has_sort &&
             without(literal.sorts, Sorts::boolean | Sorts::absent) == Sorts::nothing) {
    shared_ = logic.both(shared_, terms[0]);
  }
}

void RuleDependencies::add_arithmetic(const Clause& clause, Context& context) {
  const LinearBody body(clause, context.pool);
  const auto ranges = context.linear.ranges(body.system(), axes(0, variables_.size()));
  if (!ranges) {
    shared_ = Function::never;
    return;
  }
  std::vector<Function> dimensions;
  for (std::size_t i = 0; i < body.system().dimensions; ++i) {
    const bool is_variable = i < variables_.size();
    dimensions.push_back(term(is_variable ? Term::of(id_at<VariableId>(i)) : Term{}));
    if (is_variable && (*ranges)[i].count()) {
      shared_ = functions_->both(shared_, dimensions.back());
    }
  }
  std::map<LinearForm, Interval> bounds;
  for (const auto& [form, range] : body.system().rows) {
    const bool is_reversed = !form.empty() && form.front().coefficient.sign() < 0;
    // Only which ends are finite matters, so the scale does not.
    Interval& known = bounds[primitive(form)];
    known = known.intersect(is_reversed ? range.negated() : range);
  }
  for (const auto& [form, range] : bounds) {
    std::vector<Function> terms;
    for (const LinearTerm& summand : form) {
      terms.push_back(dimensions[summand.dimension]);
    }
    if (range.low && range.high) {
      add_balance(terms);
    }
  }
}

void RuleDependencies::add_balance(const std::vector<Function>& terms) {
  for (std::size_t implied = 0; implied < terms.size(); ++implied) {
    Function others = Function::always;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      others = i == implied ? others : functions_->both(others, terms[i]);
    }
    computed_ = functions_->both(computed_, functions_->implication(others, terms[implied]));
  }
}

Function RuleDependencies::head(Property property,
                                const IdVector<RelationId, Function>& known) const {
  Function body = property == Property::finite ? functions_->both(shared_, computed_) : shared_;
  for (const auto& [relation, arguments] : atoms_) {
    body = functions_->both(body, functions_->composed(known[relation], arguments));
  }
  return functions_->projected(body, rule_->head.size());
}

}  // namespace rtcheck::engine
