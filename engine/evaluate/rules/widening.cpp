#include "engine/evaluate/rules/widening.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

/// Repeated squaring outgrows memory in a few dozen tuples, so the delay also ends when numbers get
/// long.
constexpr std::size_t delayed_bits_per_unit = 8;

std::vector<Value> pattern_of(const Tuple& tuple) {
  std::vector<Value> pattern;
  for (const Value value : tuple.values) {
    if (tuple.sorts_of(value) == Sorts::integer) {
      pattern.push_back(Value::small(0));
    } else {
      pattern.push_back(value.is_open() ? Value::unbound() : value);
    }
  }
  for (const ParameterId parameter : tuple.parameters) {
    pattern.push_back(Value::small(static_cast<std::int64_t>(parameter)));
  }
  return pattern;
}

bool is_ground_within(const Tuple& tuple, std::int64_t radius) {
  return tuple.sorts.empty() && std::ranges::all_of(tuple.values, [&](Value value) {
           return !value.is_integer() || (value.is_small() && std::abs(value.as_small()) <= radius);
         });
}

bool is_short(const Extent& extent, Bound bound) {
  return std::ranges::all_of(extent, [&](const Interval& range) {
    return range.bits() / delayed_bits_per_unit <= static_cast<std::size_t>(bound.radius());
  });
}

}  // namespace

void Widening::reset(Bound bound, bool delays_widening) {
  bound_ = bound;
  delays_widening_ = delays_widening;
  groups_.clear();
}

std::optional<Cut> Widening::apply(SetId set, const Tuple& tuple, Shape shape, Context& context) {
  if (is_ground_within(tuple, bound_.radius())) {
    return std::nullopt;
  }
  if (!delays_widening_) {
    return cut(tuple, bound_, shape, nullptr, context);
  }
  context.budget.spend(8);
  Group& group = groups_[{set, pattern_of(tuple)}];
  if (group.passed < bound_.radius()) {
    std::optional<Extent> extent = extent_of(tuple, context);
    if (extent && is_short(*extent, bound_)) {
      if (group.extent) {
        std::ranges::transform(*extent, *group.extent, extent->begin(), &Interval::hull);
      }
      group.extent = std::move(extent);
      ++group.passed;
      return std::nullopt;
    }
  }
  return cut(tuple, bound_, shape, group.extent ? &*group.extent : nullptr, context);
}

}  // namespace rtcheck::engine
