#include "engine/constraints/bounding.hpp"

#include <algorithm>

#include "engine/constraints/matching.hpp"
#include "engine/constraints/projection.hpp"

namespace rtcheck::engine {
namespace {

using End = std::optional<Integer>;

std::vector<LinearForm> directions(std::size_t dimensions) {
  std::vector<LinearForm> forms;
  for (std::size_t x = 0; x < dimensions; ++x) {
    forms.push_back({{.dimension = x}});
    for (std::size_t y = 0; y < x; ++y) {
      forms.push_back({{.dimension = y}, {.dimension = x}});
      forms.push_back({{.dimension = y}, {.dimension = x, .coefficient = -1}});
    }
  }
  return forms;
}

std::optional<Extent> measure(const Tuple& tuple, const IntegerView& view, Context& context) {
  const std::vector<LinearForm> forms = directions(view.positions.size());
  context.budget.spend(2 * forms.size());
  if (!tuple.sorts.empty()) {
    return context.linear.ranges(view.system, forms);
  }
  Extent extent;
  for (const LinearForm& form : forms) {
    Integer sum;
    for (const auto& [dimension, coefficient] : form) {
      sum = sum + (coefficient * context.pool.number(tuple.values[view.positions[dimension]]));
    }
    context.budget.spend(4 * weight_of(sum));
    extent.push_back(Interval::exactly(sum));
  }
  return extent;
}

/// What the upper bound keeps of the constraint `form >= low`.
End relaxed(const End& low, const Integer& radius, const Interval* earlier_extent) {
  if (!low || magnitude(*low) <= radius) {
    return low;
  }
  if (earlier_extent == nullptr) {
    return *low > 0 ? low : std::nullopt;
  }
  const End near = *low > 0 ? End(radius) : std::nullopt;
  return earlier_extent->low && *earlier_extent->low <= *low ? std::max(earlier_extent->low, near)
                                                             : near;
}

Interval relaxed(const Interval& range, const Integer& radius, const Interval* earlier_extent) {
  const Interval mirrored = earlier_extent != nullptr ? earlier_extent->negated() : Interval{};
  const Interval high{
      .low = relaxed(range.negated().low, radius, earlier_extent != nullptr ? &mirrored : nullptr)};
  return {.low = relaxed(range.low, radius, earlier_extent), .high = high.negated().high};
}

Interval clamped(const Interval& range, const Integer& radius) {
  return range.intersect({.low = range.low ? End(-radius) : std::nullopt,
                          .high = range.high ? End(radius) : std::nullopt});
}

/// The tuple with no constraint on its integers.
Tuple skeleton_of(Tuple tuple, const IntegerView& view) {
  tuple.rows.clear();
  for (const std::size_t position : view.positions) {
    tuple.values[position] = Value::open(tuple.sorts.add(Sorts::integer));
  }
  return tuple;
}

std::optional<Tuple> constrained(const Tuple& tuple, const IntegerView& view,
                                 const LinearSystem& system, Context& context) {
  std::optional<Instance> instance = instantiate(tuple, context);
  if (!instance) {
    return std::nullopt;
  }
  auto& [store, columns] = *instance;
  std::vector<Polynomial> meanings;
  meanings.reserve(view.positions.size());
  for (const std::size_t position : view.positions) {
    meanings.push_back(store.polynomial(position < columns.size()
                                            ? columns[position]
                                            : store.parameters()[position - columns.size()].value));
  }
  if (!impose(store, system, std::move(meanings))) {
    return std::nullopt;
  }
  // A tuple hides no factor and no string, so its projection is in one piece.
  std::vector<Projection> pieces = project(std::move(store), columns, 0);
  return pieces.empty() ? std::nullopt : std::optional(std::move(pieces.front().tuple));
}

}  // namespace

std::optional<Extent> extent_of(const Tuple& tuple, Context& context) {
  return measure(tuple, integer_view(tuple, context.pool), context);
}

std::optional<Cut> cut(const Tuple& tuple, Bound bound, Shape shape, const Extent* earlier_extent,
                       Context& context) {
  const IntegerView view = integer_view(tuple, context.pool);
  const std::optional<Extent> extent = measure(tuple, view, context);
  if (!extent) {
    return Cut{};
  }
  const bool is_octagon =
      view.system.dimensions == view.positions.size() &&
      std::ranges::all_of(view.system.rows, Octagon::can_measure, &LinearRow::form);
  LinearSystem lower{.dimensions = view.positions.size()};
  LinearSystem upper = lower;
  bool is_changed = false;
  for (std::size_t i = 0; const LinearForm& form : directions(view.positions.size())) {
    const Interval& range = (*extent)[i];
    const Integer radius = Integer(bound.radius()) * static_cast<std::int64_t>(form.size());
    const Interval inner =
        is_octagon ? clamped(range, radius) : range.intersect(Interval::within(radius));
    const Interval outer =
        relaxed(range, radius, earlier_extent != nullptr ? &(*earlier_extent)[i] : nullptr);
    is_changed = is_changed || inner != range || outer != range;
    if (inner != range) {
      lower.rows.push_back({.form = form, .range = inner});
    }
    if (!outer.is_everything() && (shape == Shape::octagon || form.size() == 1)) {
      upper.rows.push_back({.form = form, .range = outer});
    }
    ++i;
  }
  if (!is_changed) {
    return std::nullopt;
  }
  const bool is_lost = std::ranges::any_of(lower.rows, &Interval::is_empty, &LinearRow::range);
  return Cut{.lower = is_lost ? std::nullopt : constrained(tuple, view, lower, context),
             .upper = constrained(skeleton_of(tuple, view), view, upper, context)};
}

}  // namespace rtcheck::engine
