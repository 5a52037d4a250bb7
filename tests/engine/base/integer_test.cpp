#include "engine/base/integer.hpp"

#include <gmpxx.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <limits>

#include "engine/base/budget.hpp"
#include "engine/base/interval.hpp"

namespace rtcheck::engine {
namespace {

Integer parsed(const std::string& text) { return Integer::parse(text).value_or(-12345); }

/// Numbers on both sides of every edge of 64-bit arithmetic.
std::vector<mpz_class> edge_numbers() {
  std::vector<mpz_class> numbers;
  for (const unsigned bits : {0U, 1U, 31U, 32U, 59U, 62U, 63U, 64U, 130U}) {
    for (const int offset : {-1, 0, 1}) {
      numbers.emplace_back((mpz_class(1) << bits) + offset);
      numbers.emplace_back(-numbers.back());
    }
  }
  return numbers;
}

void expect_same_results(const mpz_class& a, const mpz_class& b) {
  const Integer x = parsed(a.get_str());
  const Integer y = parsed(b.get_str());
  const auto expect = [&](const Integer& found, const mpz_class& wanted) {
    EXPECT_EQ(found.to_string(), wanted.get_str()) << a.get_str() << ' ' << b.get_str();
    EXPECT_EQ(found.to_int64().has_value(), wanted.fits_slong_p());
  };
  expect(x + y, a + b);
  expect(x - y, a - b);
  expect(x * y, a * b);
  expect(gcd(x, y), gcd(a, b));
  EXPECT_EQ(x < y, a < b);
  if (b != 0) {
    mpz_class quotient;
    mpz_fdiv_q(quotient.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    expect(floor_divide(x, y), quotient);
  }
}

TEST(Integer, AgreesWithGmpAroundEveryEdge) {
  for (const mpz_class& a : edge_numbers()) {
    for (const mpz_class& b : edge_numbers()) {
      expect_same_results(a, b);
    }
  }
}

TEST(Integer, ParsesDecimalDigitsAndNothingElse) {
  EXPECT_EQ(parsed("-9223372036854775808"), std::numeric_limits<std::int64_t>::min());
  for (const char* text :
       {"", "-", "+1", " 1", "1 ", "1.0", "0x10", "--1", "99999999999999999999 9"}) {
    EXPECT_FALSE(Integer::parse(text).has_value()) << text;
  }
}

TEST(Integer, RefusesAProductPastTheLimit) {
  Budget budget({.steps = 1'000'000});
  const Integer half = power(2, max_integer_bits / 2);
  EXPECT_THROW(metered_product(half, half, budget), Interrupted);
  EXPECT_EQ(metered_product(half, 2, budget), half + half);
}

Interval interval_around(int value) {
  const auto end = [&](int direction) -> std::optional<Integer> {
    const int distance = *rc::gen::inRange(0, 6);
    return distance == 5 ? std::nullopt : std::optional<Integer>(value + (direction * distance));
  };
  return {.low = end(-1), .high = end(1)};
}

RC_GTEST_PROP(Interval, HoldsTheProductsAndPowersOfItsMembers, ()) {
  const int x = *rc::gen::inRange(0, 9) - 4;
  const int y = 3 - *rc::gen::inRange(0, 9);
  const auto exponent = *rc::gen::element<std::size_t>(1, 2, 3, 4);
  const Interval left = interval_around(x);
  RC_ASSERT(left.times(interval_around(y)).contains(Integer(x) * y));
  RC_ASSERT(left.raised(exponent).contains(power(x, exponent)));
}

TEST(Interval, DivisionRoundsInward) {
  const Interval range{.low = -7, .high = 5};
  EXPECT_EQ(range.divided(2), (Interval{.low = -3, .high = 2}));
  EXPECT_EQ(range.divided(-2), (Interval{.low = -2, .high = 3}));
  EXPECT_TRUE(Interval::exactly(1).divided(2).is_empty());
}

}  // namespace
}  // namespace rtcheck::engine
