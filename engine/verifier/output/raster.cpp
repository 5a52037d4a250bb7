#include "engine/verifier/output/raster.hpp"

#include <algorithm>

#include "engine/constraints/linear/regions.hpp"
#include "engine/constraints/matching.hpp"
#include "engine/constraints/projection.hpp"

namespace rtcheck::engine {
namespace {

constexpr std::int64_t max_cells = 96;
constexpr std::int64_t shortest_view_of_a_ray = 16;
constexpr std::int64_t product_radius = 256;

}  // namespace

Shadow::Shadow(std::span<const Tuple> tuples, std::array<std::size_t, 2> columns, bool is_lower,
               Context& context)
    : context_(&context) {
  for (const Tuple& tuple : tuples) {
    std::optional<Instance> instance = instantiate_unpinned(tuple, context);
    if (!instance) {
      continue;
    }
    const std::array shown{instance->columns[columns[0]], instance->columns[columns[1]]};
    if (!std::ranges::all_of(
            shown, [&](Value value) { return instance->store.restrict(value, Sorts::integer); })) {
      continue;
    }
    for (Projection& part : project(std::move(instance->store), shown, product_radius)) {
      LinearSystem system = integer_view(part.tuple, context.pool).system;
      auto ranges = context.linear.ranges(system, axes(0, 2));
      if (ranges && (part.is_exact || !is_lower)) {
        pieces_.push_back({std::move(part.tuple), std::move(system), std::move(*ranges)});
      }
    }
  }
}

std::vector<Interval> Shadow::ranges(std::size_t axis) const {
  const auto all =
      pieces_ | std::views::transform([&](const Piece& piece) { return piece.ranges[axis]; });
  return {all.begin(), all.end()};
}

std::vector<Interval> Shadow::corners(std::size_t axis) const {
  std::vector<Interval> values;
  for (const Piece& piece : pieces_) {
    for (const auto& end : {piece.ranges[1 - axis].low, piece.ranges[1 - axis].high}) {
      LinearSystem edge = piece.system;
      edge.rows.push_back({.form = {{.dimension = 1 - axis}}, .range = {.low = end, .high = end}});
      if (const auto point = edge.rows.size() > 1 ? context_->linear.sample(edge) : std::nullopt) {
        values.push_back(Interval::exactly((*point)[axis]));
      }
    }
  }
  return values;
}

bool Shadow::meets(const Piece& piece, const Interval& x, const Interval& y) const {
  if (!is_linear(piece.tuple.rows)) {
    const Tuple point{.values = {context_->pool.integer(x.low.value_or(0)),
                                 context_->pool.integer(y.low.value_or(0))}};
    return is_covered(point, {&piece.tuple, 1}, *context_);
  }
  LinearSystem inside = piece.system;
  inside.rows.push_back({.form = {{.dimension = 0}}, .range = x});
  inside.rows.push_back({.form = {{.dimension = 1}}, .range = y});
  return context_->linear.has_point(inside);
}

std::vector<bool> Shadow::raster(const Axis& x, const Axis& y) const {
  const auto cells_within = [](const Axis& axis, const Interval& range) {
    std::vector<std::pair<std::size_t, Interval>> cells;
    for (std::size_t i = 0; i < axis.cells; ++i) {
      if (Interval cell =
              range.intersect({.low = axis.start_of(i), .high = axis.start_of(i + 1) - 1});
          !cell.is_empty()) {
        cells.emplace_back(i, std::move(cell));
      }
    }
    return cells;
  };
  std::vector<bool> is_filled(x.cells * y.cells);
  for (const Piece& piece : pieces_) {
    const auto columns = cells_within(x, piece.ranges[0]);
    for (const auto& [row, heights] : cells_within(y, piece.ranges[1])) {
      for (const auto& [column, widths] : columns) {
        auto cell = is_filled[(row * x.cells) + column];
        cell = cell || meets(piece, widths, heights);
      }
    }
  }
  return is_filled;
}

Axis axis_for(std::span<const Interval> ranges) {
  Interval ends = Interval::nothing();
  Interval all = Interval::nothing();
  for (const Interval& range : ranges) {
    all = spanning(all, range);
    for (const auto& end : {range.low, range.high}) {
      ends = end ? spanning(ends, Interval::exactly(*end)) : ends;
    }
  }
  const Integer low = ends.is_empty() ? 0 : ends.low.value_or(0);
  const Integer high = ends.is_empty() ? 0 : ends.high.value_or(0);
  const Integer margin = 2 + floor_divide(high - low, 32);
  const Integer ray = std::max<Integer>(shortest_view_of_a_ray, floor_divide(high - low, 4));
  return axis_between(low - (all.low ? margin : ray), high + (all.high ? margin : ray));
}

Axis axis_between(const Integer& low, const Integer& high) {
  const Integer cell = ceil_divide(high - low + 1, max_cells);
  return {
      .first = low,
      .cell = cell,
      .cells = static_cast<std::size_t>(ceil_divide(high - low + 1, cell).to_int64().value_or(1))};
}

}  // namespace rtcheck::engine
