#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/constraints/bounding.hpp"
#include "engine/constraints/matching.hpp"
#include "engine/constraints/pattern.hpp"
#include "engine/constraints/projection.hpp"
#include "engine/constraints/satisfiability.hpp"

namespace rtcheck::engine {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

Context& funded(Context& context) {
  context.budget = Budget({.steps = 10'000'000});
  return context;
}

class Constraints : public testing::Test {
 protected:
  Polynomial times(const Polynomial& left, const Polynomial& right) {
    return left.times(right, context.budget);
  }

  Tuple only_tuple(const std::vector<Value>& columns) {
    std::vector<Projection> parts = project(store, columns, 8);
    EXPECT_EQ(parts.size(), 1U);
    return parts.empty() ? Tuple{} : std::move(parts[0].tuple);
  }

  /// The members from -12 to 12 of a tuple with one column.
  std::vector<int> members_of(const std::optional<Tuple>& tuple) {
    std::vector<int> members;
    for (int n = -12; tuple && n <= 12; ++n) {
      if (is_covered({.values = {Value::small(n)}}, {&*tuple, 1}, context)) {
        members.push_back(n);
      }
    }
    return members;
  }

  Context context{nullptr};
  Store store{funded(context)};
  Value x = store.fresh(Sorts::integer);
  Value y = store.fresh(Sorts::integer);
  Polynomial px{x.unknown()};
  Polynomial py{y.unknown()};
};

TEST_F(Constraints, EquationsSolveEachOther) {
  ASSERT_TRUE(store.require(px + py, Interval::exactly(10)));
  ASSERT_TRUE(store.require(px - py, Interval::exactly(4)));
  EXPECT_EQ(store.resolve(x), Value::small(7));
  EXPECT_EQ(store.resolve(y), Value::small(3));
}

TEST_F(Constraints, AnEquationWithoutAnIntegerSolutionFails) {
  EXPECT_FALSE(store.require(times(Polynomial(2), px + py), Interval::exactly(7)));
}

TEST_F(Constraints, ProjectionKeepsAStrideAndSubtractionItsComplement) {
  ASSERT_TRUE(store.require(px - times(Polynomial(5), py), Interval::exactly(1)));
  const Tuple stride = only_tuple({x});
  EXPECT_THAT(members_of(stride), ElementsAre(-9, -4, 1, 6, 11));

  Store other(context);
  const std::vector column{other.fresh(Sorts::integer)};
  ASSERT_TRUE(other.require(other.polynomial(column[0]), {.low = 0, .high = 2}));
  std::vector<int> rest;
  for (Store& part : subtract(other, column, stride)) {
    for (const Projection& piece : project(std::move(part), column, 8)) {
      std::ranges::copy(members_of(piece.tuple), std::back_inserter(rest));
    }
  }
  EXPECT_THAT(rest, testing::UnorderedElementsAre(0, 2));
}

TEST_F(Constraints, AProductOfVisibleValuesWaitsForThem) {
  ASSERT_TRUE(store.require(times(px, px), {.low = 100, .high = 130}));
  EXPECT_THAT(members_of(only_tuple({x})), ElementsAre(-11, -10, 10, 11));
}

TEST_F(Constraints, AnEndlessProductIsSearchedWithinTheRadiusAndTheRestIsInexact) {
  ASSERT_TRUE(store.require(px - times(py, py), Interval::exactly(0)));
  std::set<int> exact;
  std::set<int> inexact;
  for (const Projection& part : project(store, std::vector{x}, 2)) {
    const std::vector<int> members = members_of(part.tuple);
    (part.is_exact ? exact : inexact).insert(members.begin(), members.end());
  }
  EXPECT_THAT(exact, ElementsAre(0, 1, 4, 9));
  EXPECT_THAT(inexact, ElementsAre(9, 10, 11, 12));
}

TEST_F(Constraints, ASumOfSquaresIsNotNegative) {
  ASSERT_TRUE(store.require(times(px, px) + times(py, py), Interval::at_most(-1)));
  EXPECT_FALSE(may_be_satisfiable(store));
}

TEST_F(Constraints, TheBoundClampsTheLowerAndDeletesFromTheUpper) {
  ASSERT_TRUE(store.require(px, {.low = 3, .high = 9}));
  const Tuple tuple = only_tuple({x});
  EXPECT_FALSE(cut(tuple, Bound(-9), Shape::octagon, nullptr, context).has_value());
  const Cut both = cut(tuple, Bound(-5), Shape::octagon, nullptr, context).value_or(Cut{});
  EXPECT_THAT(members_of(both.lower), ElementsAre(3, 4, 5));
  EXPECT_THAT(members_of(both.upper), ElementsAre(3, 4, 5, 6, 7, 8, 9, 10, 11, 12));
}

TEST_F(Constraints, TheBoundKeepsEveryPointWithinItsLimit) {
  const Tuple corner{.values = {Value::small(20), Value::small(-20)}};
  EXPECT_FALSE(cut(corner, Bound(-20), Shape::octagon, nullptr, context).has_value());
  EXPECT_TRUE(cut(corner, Bound(-19), Shape::octagon, nullptr, context).has_value());
}

TEST_F(Constraints, AFamiliarLimitSurvivesTheCut) {
  const Extent earlier_extent{{.low = 10, .high = 11}};
  const Cut both =
      cut({.values = {Value::small(9)}}, Bound(-5), Shape::octagon, &earlier_extent, context)
          .value_or(Cut{});
  EXPECT_THAT(members_of(both.lower), IsEmpty());
  EXPECT_THAT(members_of(both.upper), ElementsAre(5, 6, 7, 8, 9, 10, 11));
}

TEST(Pattern, AStarIsAnyRunOfCharacters) {
  for (const char* text : {"abc", "a-b-c", "abcbc", "a*b*c"}) {
    EXPECT_TRUE(matches_pattern(text, "a*b*c")) << text;
  }
  for (const char* text : {"", "ac", "abcd", "xabc", "acb"}) {
    EXPECT_FALSE(matches_pattern(text, "a*b*c")) << text;
  }
  EXPECT_FALSE(matches_pattern("a", "a*a"));
}

TEST(Pattern, FindsAllTheStringsOfAFiniteLanguage) {
  Budget budget({.steps = 1'000'000});
  const std::vector<PatternTest> one{
      {.pattern = "é*"}, {.pattern = "*é"}, {.pattern = "é*é", .matches = false}};
  EXPECT_THAT(strings_passing(one, 5, budget), ElementsAre("é"));
  const std::vector<PatternTest> nothing{{.pattern = "ab*"}, {.pattern = "a*", .matches = false}};
  EXPECT_THAT(strings_passing(nothing, 5, budget), IsEmpty());
  EXPECT_THAT(strings_passing(std::vector<PatternTest>{{.pattern = "u:*"}}, 5, budget),
              testing::SizeIs(5));
}

TEST(ValuePool, AnExtensionSharesItsBasesValuesAndForgetsOnlyItsOwn) {
  ValuePool base;
  const Value ann = base.string("Ann");
  const Value huge = base.integer(power(2, 59));
  ValuePool extension(&base);
  EXPECT_EQ(extension.string("Ann"), ann);
  EXPECT_EQ(extension.integer(power(2, 59)), huge);
  EXPECT_EQ(extension.text(extension.string("Ben")), "Ben");
  EXPECT_EQ(extension.number(extension.integer(-power(2, 59))), -power(2, 59));
  extension.clear();
  EXPECT_FALSE(extension.find_string("Ben").has_value());
  EXPECT_EQ(extension.text(ann), "Ann");
}

}  // namespace
}  // namespace rtcheck::engine
