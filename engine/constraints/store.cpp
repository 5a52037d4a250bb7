#include "engine/constraints/store.hpp"

#include <algorithm>

#include "engine/constraints/pattern.hpp"

namespace rtcheck::engine {
namespace {

/// Divides by the coefficients' common factor, which rounds the range inward to the integers.
Row normalized(const Polynomial& polynomial, const Interval& range) {
  Integer factor = 0;
  for (const auto& term : polynomial.terms()) {
    factor = gcd(factor, term.coefficient);
  }
  factor = factor * polynomial.terms().front().coefficient.sign();
  return {.form = polynomial.terms_over(factor),
          .range = range.shifted(-polynomial.constant()).divided(factor)};
}

}  // namespace

bool passes(const Test& test, Context& context) {
  const ValuePool& pool = context.pool;
  switch (test.kind) {
    case Test::Kind::equals: return (test.subject == test.object) == test.holds;
    case Test::Kind::like: {
      const std::string_view text = pool.text(test.subject);
      const std::string_view pattern = pool.text(test.object);
      context.budget.spend(text.size() * pattern.size() / 1024);
      return matches_pattern(text, pattern) == test.holds;
    }
    case Test::Kind::contains: {
      const Values items = pool.items(test.subject);
      context.budget.spend(items.size() / 64);
      return (std::ranges::find(items, test.object) != items.end()) == test.holds;
    }
  }
  return false;
}

Value Store::fresh(Sorts sorts) {
  context_->budget.spend(3);
  return Value::open(unknowns_.add({.sorts = sorts}));
}

Value Store::fresh_pinned(Sorts sorts) {
  const Value value = fresh(sorts);
  unknowns_[value.unknown()].pinned = true;
  return value;
}

Value Store::define(Polynomial polynomial) {
  context_->budget.spend(polynomial.weight());
  const Value value = fresh(Sorts::integer);
  set_meaning(value.unknown(), std::move(polynomial));
  return resolve(value);
}

Value Store::parameter(ParameterId id, Sorts sorts) {
  auto place = std::ranges::lower_bound(parameters_, id, {}, &OpenParameter::id);
  if (place == parameters_.end() || place->id != id) {
    place = parameters_.insert(place, {.id = id, .value = fresh_pinned(sorts)});
  }
  return resolve(place->value);
}

std::optional<Value> Store::pin(Value value) {
  value = resolve(value);
  if (!value.is_open()) {
    return value;
  }
  const Value pinned = is_free(value.unknown()) ? value : fresh(Sorts::integer);
  unknowns_[pinned.unknown()].pinned = true;
  return equate(pinned, value) ? std::optional(pinned) : std::nullopt;
}

Value Store::resolve(Value value) const {
  while (value.is_open() && !unknowns_[value.unknown()].alias.is_unbound()) {
    value = unknowns_[value.unknown()].alias;
  }
  return value;
}

Sorts Store::sorts(Value value) const {
  value = resolve(value);
  return value.is_open() ? unknowns_[value.unknown()].sorts : value.sort();
}

Polynomial Store::polynomial(Value value) const {
  value = resolve(value);
  if (!value.is_open()) {
    return Polynomial(context_->pool.number(value));
  }
  const std::optional<Polynomial>& formula = unknowns_[value.unknown()].formula;
  return formula ? *formula : Polynomial(value.unknown());
}

Store Store::fork() const {
  std::size_t weight = 10 + tests_.size();
  for (const Unknown& unknown : unknowns_) {
    weight += 1 + (unknown.formula ? unknown.formula->weight() : 0);
  }
  for (const Row& row : rows_) {
    weight += 2 + row.form.weight();
  }
  context_->budget.spend(weight);
  return *this;
}

bool Store::restrict(Value value, Sorts allowed) {
  value = resolve(value);
  const Sorts remaining = sorts(value) & allowed;
  if (value.is_open() && remaining != Sorts::nothing) {
    unknowns_[value.unknown()].sorts = remaining;
    return remaining != Sorts::absent || alias(value.unknown(), Value::absent());
  }
  return remaining != Sorts::nothing;
}

bool Store::equate(Value left, Value right) {
  const Sorts common = sorts(left) & sorts(right);
  if (!restrict(left, common) || !restrict(right, common)) {
    return false;
  }
  left = resolve(left);
  right = resolve(right);
  if (left == right || (!left.is_open() && !right.is_open())) {
    return left == right;
  }
  if (common == Sorts::integer) {
    return require(polynomial(left) - polynomial(right), Interval::exactly(0));
  }
  if (!left.is_open() || (right.is_open() && is_pinned(left.unknown()))) {
    std::swap(left, right);
  }
  return alias(left.unknown(), right);
}

bool Store::alias(UnknownId id, Value value) {
  unknowns_[id].alias = value;
  return std::ranges::all_of(std::exchange(tests_, {}),
                             [&](const Test& test) { return require(test); });
}

bool Store::require(Test test) {
  if (test.kind == Test::Kind::equals && test.holds) {
    return equate(test.subject, test.object);
  }
  context_->budget.spend(1 + (tests_.size() / 16));
  test.subject = resolve(test.subject);
  test.object = resolve(test.object);
  if (test.object.is_open() && (!test.subject.is_open() || test.object < test.subject)) {
    std::swap(test.subject, test.object);
  }
  if (!test.subject.is_open() || test.subject == test.object) {
    return passes(test, *context_);
  }
  const auto known = std::ranges::find_if(tests_, [&](const Test& other) {
    return other.kind == test.kind && other.subject == test.subject && other.object == test.object;
  });
  if (known != tests_.end()) {
    return known->holds == test.holds;
  }
  tests_.push_back(test);
  return true;
}

bool Store::require(Polynomial polynomial, Interval range) {
  std::vector<Row> pending;
  Row next{.form = std::move(polynomial), .range = std::move(range)};
  while (add_row(next, pending)) {
    if (pending.empty()) {
      return true;
    }
    next = std::move(pending.back());
    pending.pop_back();
  }
  return false;
}

Polynomial Store::expand(const Polynomial& polynomial) const {
  const bool is_current = std::ranges::all_of(polynomial.terms(), [&](const auto& term) {
    return std::ranges::all_of(term.monomial, [&](UnknownId id) { return is_free(id); });
  });
  if (is_current) {
    return polynomial;
  }
  return polynomial.substituted([&](UnknownId id) { return this->polynomial(Value::open(id)); },
                                context_->budget);
}

bool Store::add_row(const Row& raw, std::vector<Row>& pending) {
  context_->budget.spend(8 + (2 * raw.form.weight()) + (raw.range.bits() / 16) +
                         (rows_.size() / 8));
  const Polynomial expanded = expand(raw.form);
  if (expanded.is_constant()) {
    return raw.range.contains(expanded.constant());
  }
  Row row = normalized(expanded, raw.range);
  if (const auto same = std::ranges::find(rows_, row.form, &Row::form); same != rows_.end()) {
    row.range = row.range.intersect(same->range);
    rows_.erase(same);
  }
  if (row.range.is_empty()) {
    return false;
  }
  const auto value = row.range.only_value();
  if (const auto position = value ? solvable_term(row) : std::nullopt) {
    const auto& [monomial, coefficient] = row.form.terms()[*position];
    const Polynomial excess = row.form - Polynomial(*value);
    solve(monomial[0], Polynomial(monomial[0]) + (coefficient == 1 ? -excess : excess), pending);
  } else if (!row.range.is_everything()) {
    rows_.push_back(std::move(row));
  }
  return true;
}

// Only a coefficient of 1 or -1 can be solved for without losing divisibility.
std::optional<std::size_t> Store::solvable_term(const Row& equation) const {
  const auto& terms = equation.form.terms();
  const auto stands_alone = [&](const Polynomial::Term& term) {
    return term.monomial.size() == 1 && term.coefficient.bits() == 1 &&
           std::ranges::none_of(terms, [&](const Polynomial::Term& other) {
             return other.monomial.size() > 1 &&
                    std::ranges::count(other.monomial, term.monomial[0]) > 0;
           });
  };
  for (std::size_t position = terms.size(); position-- > 0;) {
    if (!is_pinned(terms[position].monomial[0]) && stands_alone(terms[position])) {
      return position;
    }
  }
  const bool equates_two = terms.size() == 2 && equation.range.contains(0) &&
                           terms[0].coefficient == 1 && terms[1].coefficient == -1;
  if (equation.form.is_linear() && (terms.size() == 1 || equates_two)) {
    return terms.size() - 1;
  }
  return std::nullopt;
}

void Store::solve(UnknownId id, const Polynomial& solution, std::vector<Row>& pending) {
  context_->budget.spend(4 + rows_.size() + (unknowns_.size() / 4));
  set_meaning(id, solution);
  for (const UnknownId other : unknowns_.ids()) {
    if (const auto& formula = unknowns_[other].formula; formula && formula->mentions(id)) {
      set_meaning(other, expand(*formula));
    }
  }
  for (Row& row : take_rows()) {
    (row.form.mentions(id) ? pending : rows_).push_back(std::move(row));
  }
}

void Store::set_meaning(UnknownId id, Polynomial meaning) {
  Unknown& unknown = unknowns_[id];
  unknown.formula.reset();
  if (meaning.is_constant()) {
    unknown.alias = context_->pool.integer(meaning.constant());
  } else if (const auto other = meaning.as_unknown()) {
    unknown.alias = Value::open(*other);
  } else {
    unknown.formula = std::move(meaning);
  }
}

}  // namespace rtcheck::engine
