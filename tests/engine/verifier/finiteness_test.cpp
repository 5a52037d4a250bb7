#include "engine/datalog/analysis/finiteness.hpp"

#include <gtest/gtest.h>

#include "tests/support/asking.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::test {
namespace {

/// The initials of the analyses that prove `P` finite: bounded, containment, greatest, all
/// combined.
std::string provers(const std::string& program) {
  using enum engine::FinitenessAnalysis;
  Read read({program});
  engine::Context& context = read.verifier().context();
  context.budget = engine::Budget({.steps = default_budget});
  const engine::RelationId relation = read.relation("P");
  std::string initials;
  for (const auto& [analysis, initial] :
       {std::pair(bounded, 'b'), {containment, 'c'}, {greatest, 'g'}, {combined, 'a'}}) {
    if (engine::Finiteness(read.module.program, {&relation, 1}, analysis, context)
            .is_finite(relation)) {
      initials += initial;
    }
  }
  return initials;
}

TEST(Finiteness, EachAnalysisProvesSomethingThatAnotherMisses) {
  const std::string inputs = "input F(x): x. input S(x, y): x <-> y. ";
  EXPECT_EQ(provers(inputs + "P(x, y) :- F(x), S(x, y). P(y, x) :- P(x, y)."), "ba");
  EXPECT_EQ(provers(inputs + "P(x, y) :- F(x), F(y). P(x, z) :- P(x, y), P(y, z)."), "ca");
  EXPECT_EQ(provers(inputs + "P(x, y) :- F(x), S(x, y). P(x, z) :- P(x, y), S(x, z), F(x)."), "ga");
  EXPECT_EQ(
      provers(inputs + "N(y) :- F(x), S(x, y). P(x, x) :- N(x). P(x, z) :- P(x, y), P(y, z)."),
      "a");
}

TEST(Finiteness, NoneFallsForAChainOfFiniteSets) {
  EXPECT_EQ(provers("input S(x, y): x <-> y. P(0). P(x) :- S(x, y), P(y)."), "");
  EXPECT_EQ(provers("P(0). P(x + 1) :- P(x)."), "");
  EXPECT_EQ(provers("P(0). P(x) :- Q(x). Q(x * x + 1) :- P(x)."), "");
  EXPECT_EQ(provers("input E(x, y): x | y. P(x) :- E(x, _)."), "");
  EXPECT_EQ(provers("F(1). P(x) :- not F(x)."), "");
  EXPECT_EQ(provers("F(0). P(x) :- F(z), M(x, z, z)."), "");
}

TEST(Finiteness, ReadsArithmetic) {
  EXPECT_EQ(provers("P(0). P(2x + 1) :- P(x), 0 <= x < 1000."), "cga");
  EXPECT_EQ(provers("F(7). P(q) :- F(x), 0 <= x - 2q < 2."), "bga");
  EXPECT_EQ(provers("F(7). P(y) :- F(x), y >= x."), "");
  EXPECT_EQ(provers("P(x) :- x < 0, x > 0."), "bcga");
  EXPECT_EQ(provers("input E(x, y): x | y. P(x) :- E(x, x)."), "bga");
}

TEST(Planner, DropsTheBoundOnRecursionThatIsProvedFinite) {
  const std::string start = "A.r(n: 1) <- Ann; A.r(n: 3?n + 1) <- A.r(n: ?n) where ";
  // Both reach the same values. Only the first states the lower limit that the analysis needs.
  const Asked finite(start + "0 < ?n < 10^15");
  const Asked unproven(start + "?n < 10^15");
  for (const auto& [role, verdict] :
       {std::pair("A.r(n: 265720)", Verdict::permit), {"A.r(n: 1000000)", Verdict::deny}}) {
    EXPECT_EQ(finite(role, "Ann", {}, {.bound = -5}), verdict);
    EXPECT_EQ(unproven(role, "Ann", {}, {.bound = -5}), Verdict::unknown);
  }
}

TEST(Planner, KeepsTheBoundOnAFiniteRecursionThatIsVast) {
  const Asked ask(
      "A.r(n: 0) <- Ann; A.s(n: ?n + 1) <- A.r(n: ?n) where 0 <= ?n < 10^15; A.r(n: ?n) <- A.s(n: "
      "?n)");
  EXPECT_EQ(ask("A.r(n: 500)", "Ann"), Verdict::permit);
  EXPECT_EQ(ask("A.r(n: -1)", "Ann"), Verdict::deny);
}

}  // namespace
}  // namespace rtcheck::test
