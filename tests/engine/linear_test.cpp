#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <set>

#include "engine/linear/linear_solver.hpp"

namespace rtcheck::engine {
namespace {

constexpr int box_radius = 3;
constexpr std::size_t space = 3;

int draw_between(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

LinearForm draw_form(bool is_octagonal) {
  LinearForm form;
  const auto skipped = static_cast<std::size_t>(draw_between(0, space - 1));
  for (std::size_t x = 0; x < space; ++x) {
    const int coefficient = is_octagonal ? draw_between(-1, 1) : draw_between(-3, 3);
    if (coefficient != 0 && (!is_octagonal || x != skipped)) {
      form.push_back({.dimension = x, .coefficient = coefficient});
    }
  }
  return form.empty() ? LinearForm{{.dimension = skipped}} : form;
}

/// Random rows inside a box that is small enough to enumerate.
LinearSystem draw_system(bool is_octagonal) {
  LinearSystem system{.dimensions = space};
  for (std::size_t x = 0; x < space; ++x) {
    system.rows.push_back({.form = {{.dimension = x}}, .range = Interval::within(box_radius)});
  }
  for (int rows = draw_between(0, 4); rows > 0; --rows) {
    const int end = draw_between(-3, 2);
    system.rows.push_back(
        {.form = draw_form(is_octagonal),
         .range = draw_between(0, 3) == 0 ? Interval::exactly(end) : Interval::at_least(end)});
  }
  return system;
}

std::set<Point> enumerate(const LinearSystem& system) {
  std::set<Point> points{{}};
  for (std::size_t x = 0; x < system.dimensions; ++x) {
    for (Point point : std::exchange(points, {})) {
      for (point.emplace_back(-box_radius - 1); point.back() <= box_radius + 1;
           point.back() = point.back() + 1) {
        points.insert(point);
      }
    }
  }
  std::erase_if(points, [&](const Point& point) {
    return !std::ranges::all_of(system.rows, [&](const LinearRow& row) {
      return row.range.contains(value_at(row.form, point));
    });
  });
  return points;
}

std::set<Point> shadow_of(const std::set<Point>& points, std::size_t kept) {
  std::set<Point> shadow;
  for (Point point : points) {
    point.resize(kept);
    shadow.insert(point);
  }
  return shadow;
}

Interval range_over(const std::set<Point>& points, const LinearForm& form) {
  Interval range = Interval::exactly(value_at(form, *points.begin()));
  for (const Point& point : points) {
    range = range.hull(Interval::exactly(value_at(form, point)));
  }
  return range;
}

/// Whether a system whose further dimensions are existential has the point.
bool admits(LinearSolver& solver, LinearSystem system, const Point& point) {
  for (std::size_t x = 0; x < point.size(); ++x) {
    system.rows.push_back({.form = {{.dimension = x}}, .range = Interval::exactly(point[x])});
  }
  return solver.has_point(system);
}

RC_GTEST_PROP(Octagon, AgreesWithEnumeration, ()) {
  const LinearSystem system = draw_system(true);
  const std::set<Point> points = enumerate(system);
  const Octagon octagon(system);
  RC_ASSERT(octagon.is_empty() == points.empty());
  if (points.empty()) {
    return;
  }
  for (int i = 0; i < 8; ++i) {
    const LinearForm form = draw_form(true);
    RC_ASSERT(octagon.range(form) == range_over(points, form));
  }
  RC_ASSERT(enumerate(octagon.project(2)) == shadow_of(points, 2));
  const LinearSystem other = draw_system(true);
  if (const std::set<Point> others = enumerate(other); !others.empty()) {
    RC_ASSERT(octagon.includes(Octagon(other)) == std::ranges::includes(points, others));
  }
}

TEST(Octagon, KnowsThatHalvesAreNoIntegers) {
  const LinearForm sum{{.dimension = 0}, {.dimension = 1}};
  const LinearForm gap{{.dimension = 0}, {.dimension = 1, .coefficient = -1}};
  EXPECT_TRUE(
      Octagon({.dimensions = 2, .rows = {{sum, Interval::exactly(1)}, {gap, Interval::exactly(0)}}})
          .is_empty());
  const Octagon wedge(
      {.dimensions = 2, .rows = {{sum, Interval::at_most(1)}, {gap, Interval::at_most(0)}}});
  EXPECT_EQ(wedge.range({{.dimension = 0}}), Interval::at_most(0));
}

RC_GTEST_PROP(LinearSolver, AgreesWithEnumerationBeyondOctagons, ()) {
  Budget budget({.steps = 100'000'000});
  LinearSolver solver(budget);
  const LinearSystem system = draw_system(false);
  const std::set<Point> points = enumerate(system);
  const std::vector<LinearForm> forms{draw_form(false)};
  RC_ASSERT(
      solver.ranges(system, forms) ==
      (points.empty() ? std::nullopt : std::optional(std::vector{range_over(points, forms[0])})));
  const auto sample = solver.sample(system);
  RC_ASSERT((sample ? points.contains(*sample) : points.empty()));

  const std::set<Point> shadow = shadow_of(points, 1);
  const auto projected = solver.project(system, 1);
  const std::vector<LinearSystem> outside = solver.complement(system, 1);
  for (const Point& point : enumerate({.dimensions = 1})) {
    RC_ASSERT((projected && admits(solver, *projected, point)) == shadow.contains(point));
    RC_ASSERT(std::ranges::none_of(outside, [&](const LinearSystem& piece) {
                return admits(solver, piece, point);
              }) == shadow.contains(point));
  }
}

TEST(LinearSolver, StaysExactPastSixtyFourBits) {
  Budget budget({.steps = 1'000'000});
  LinearSolver solver(budget);
  const Integer huge = power(10, 30);
  const LinearSystem system{
      .dimensions = 2,
      .rows = {{{{.dimension = 0}}, Interval::within(huge)},
               {{{.dimension = 1}, {.dimension = 0, .coefficient = -1}}, Interval::exactly(huge)}}};
  const std::vector<LinearForm> forms{{{.dimension = 1}}};
  EXPECT_EQ(solver.ranges(system, forms), (std::vector{Interval{.low = 0, .high = huge * 2}}));
}

TEST(LinearSolver, StopsIslWhenTheBudgetEnds) {
  LinearSystem knapsack{.dimensions = 30, .rows = {{{}, Interval::exactly(power(10, 13) + 7)}}};
  for (std::size_t x = 0; x < knapsack.dimensions; ++x) {
    const auto seed = static_cast<std::int64_t>(x) + 2;
    knapsack.rows[0].form.push_back(
        {.dimension = x, .coefficient = floor_modulo(power(seed, 40), power(10, 12) + 39)});
    knapsack.rows.push_back({{{.dimension = x}}, {.low = 0, .high = 1}});
  }
  Budget budget({.steps = 200'000});
  EXPECT_THROW(LinearSolver(budget).has_point(knapsack), Interrupted);
}

}  // namespace
}  // namespace rtcheck::engine
