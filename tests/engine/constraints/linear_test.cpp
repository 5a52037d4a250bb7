#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "engine/constraints/linear/octagon_map.hpp"
#include "engine/constraints/linear/regions.hpp"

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

RC_GTEST_PROP(OctagonMap, GivesTheImageThatEnumerationDoes, ()) {
  const LinearSystem relation = draw_system(true);
  const auto inputs = static_cast<std::size_t>(draw_between(1, 2));
  const Octagon whole(draw_system(true));
  RC_PRE(!whole.is_empty() && !Octagon(relation).is_empty());
  const Octagon from = whole.shadow(inputs);
  const std::set<Point> starts = enumerate(from.project(inputs));
  std::set<Point> ends;
  for (const Point& point : enumerate(relation)) {
    if (const auto split = point.begin() + static_cast<std::ptrdiff_t>(inputs);
        starts.contains({point.begin(), split})) {
      ends.emplace(split, point.end());
    }
  }
  Octagon image({});
  OctagonMap(Octagon(relation), inputs).apply(from, image);
  RC_ASSERT((image.is_empty() ? std::set<Point>() : enumerate(image.project(space - inputs))) ==
            ends);
}

RC_GTEST_PROP(Regions, AgreeWithEnumerationAlsoWithStrides, ()) {
  Budget budget({.steps = 100'000'000});
  LinearSolver solver(budget);
  Regions regions(solver);
  const std::set<Point> plane = enumerate({.dimensions = 2});
  const auto points_of = [&](const std::vector<Region>& all) {
    std::set<Point> points = plane;
    std::erase_if(points, [&](const Point& point) {
      return std::ranges::none_of(
          all, [&](const Region& region) { return regions.contains(region, point); });
    });
    return points;
  };
  std::vector<Region> three;
  while (three.size() < 3) {
    const LinearSystem system = draw_system(false);
    if (const auto region = regions.shadow(system, 2)) {
      RC_ASSERT(points_of({three.emplace_back(*region)}) == shadow_of(enumerate(system), 2));
    }
  }
  const std::set<Point> first = points_of({three[0]});
  const std::set<Point> second = points_of({three[1]});
  std::set<Point> difference;
  std::ranges::set_difference(first, second, std::inserter(difference, difference.end()));
  RC_ASSERT(points_of(regions.subtract(three[0], three[1])) == difference);
  RC_ASSERT(regions.includes(three[1], three[0]) == difference.empty());
  const std::vector<const Region*> others{&three[1], &three[2]};
  RC_ASSERT(regions.covers(others, three[0]) ==
            std::ranges::includes(points_of({three[1], three[2]}), first));
  RC_ASSERT(points_of(regions.spread(three[0])) == first);
  RC_ASSERT(points_of(regions.tidy(three)) == points_of(three));
}

TEST(LinearSolver, StaysExactWhereMachineIntegersWouldOverflow) {
  Budget budget({.steps = 100'000'000});
  LinearSolver solver(budget);
  for (std::size_t bits = 28; bits < 66; ++bits) {
    // y = big * x and z = big * y, for x from 1 to 2.
    const Integer big = power(2, bits) - 1;
    const LinearSystem system{
        .dimensions = 3,
        .rows = {{{{.dimension = 0}}, {.low = 1, .high = 2}},
                 {{{.dimension = 0, .coefficient = big}, {.dimension = 1, .coefficient = -1}},
                  Interval::exactly(0)},
                 {{{.dimension = 1, .coefficient = big}, {.dimension = 2, .coefficient = -1}},
                  Interval::exactly(0)}}};
    EXPECT_EQ(solver.ranges(system, axes(2, 1)),
              (std::vector<Interval>{{.low = big * big, .high = 2 * big * big}}));
    const Point point = solver.sample(system).value_or(Point(3));
    EXPECT_TRUE(point[0] > 0 && point[2] == big * big * point[0]);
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

TEST(LinearSolver, NoticesAProductThatWouldWrapToZero) {
  Budget budget({.steps = 1'000'000});
  const Integer half_word = power(2, 32);
  const LinearSystem system{
      .dimensions = 2,
      .rows = {
          {{{.dimension = 0}}, {.low = half_word, .high = half_word * 2}},
          {{{.dimension = 0, .coefficient = -half_word}, {.dimension = 1}}, Interval::at_least(0)},
          {{{.dimension = 1}}, Interval::at_most(5)}}};
  EXPECT_FALSE(LinearSolver(budget).has_point(system));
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
