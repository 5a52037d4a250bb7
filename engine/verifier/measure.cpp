#include "engine/verifier/measure.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

/// Polynomials are tried value by value up to here.
constexpr std::int64_t widest_scan = 1'000'000;

bool holds_at(const Tuple& tuple, const Integer& value, Budget& budget) {
  return std::ranges::all_of(tuple.rows, [&](const Row& row) {
    return row.range.contains(
        row.form.substituted([&](UnknownId) { return Polynomial(value); }, budget).constant());
  });
}

/// Beyond the sum of its coefficients a polynomial has no root, so no row changes its truth there.
Integer root_radius(const Tuple& tuple) {
  Integer radius = 1;
  for (const auto& [form, range] : tuple.rows) {
    Integer sum = 1 + magnitude(range.low.value_or(0)) + magnitude(range.high.value_or(0));
    for (const auto& term : form.terms()) {
      sum = sum + magnitude(term.coefficient);
    }
    radius = std::max(radius, sum);
  }
  return radius;
}

Interval scan(const Tuple& tuple, const Integer& radius, Budget& budget) {
  Integer low = -radius;
  while (low <= radius && !holds_at(tuple, low, budget)) {
    low = low + 1;
  }
  Integer high = radius;
  while (high > low && !holds_at(tuple, high, budget)) {
    high = high - 1;
  }
  return {.low = low == -radius ? std::nullopt : std::optional(low),
          .high = high == radius && low <= radius ? std::nullopt : std::optional(high)};
}

}  // namespace

Draft reading_clause(std::span<const RelationId> relations) {
  Draft reader;
  for (const RelationId relation : relations) {
    reader.rule.body.push_back({.relation = relation});
  }
  return reader;
}

Draft measuring_clause(const Goal& goal) {
  Draft draft;
  Literal atom{.relation = goal.relation};
  for (const Value value : goal.pattern) {
    atom.terms.push_back(value.is_unbound() ? draft.rule.head.emplace_back(draft.variable("value"))
                                            : draft.constant(value));
  }
  draft.rule.body.push_back(std::move(atom));
  return draft;
}

Measured measure(const Tuple& tuple, std::optional<std::size_t> column, Context& context) {
  const auto exactly = [](const Interval& range) {
    return Measured{.inner = range, .outer = range};
  };
  const Value value = column ? tuple.values[*column] : Value::small(0);
  if (value.is_integer()) {
    return exactly(Interval::exactly(context.pool.number(value)));
  }
  if (tuple.sorts_of(value) != Sorts::integer) {
    return {.inner = Interval::nothing(), .outer = {}};
  }
  const IntegerView view = integer_view(tuple, context.pool);
  const LinearForm measured{
      {.dimension = static_cast<std::size_t>(std::ranges::find(view.positions, column) -
                                             view.positions.begin())}};
  const auto ranges = context.linear.ranges(view.system, {&measured, 1});
  if (!ranges || is_linear(tuple.rows)) {
    return exactly(ranges ? ranges->front() : Interval::nothing());
  }
  if (const Integer radius = root_radius(tuple); tuple.sorts.size() == 1 && radius <= widest_scan) {
    return exactly(scan(tuple, radius, context.budget));
  }
  return {.inner = Interval::nothing(), .outer = ranges->front()};
}

Interval outer_measure(Evaluation& evaluation, SetId set, std::optional<std::size_t> column) {
  Interval all = Interval::nothing();
  for (const AnswerId id : evaluation.answers.all(set)) {
    all = spanning(all, measure(evaluation.answers.tuple(id), column, evaluation.context).outer);
  }
  return all;
}

}  // namespace rtcheck::engine
