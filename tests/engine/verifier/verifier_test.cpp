#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/verified.hpp"

namespace rtcheck::test {
namespace {

using engine::Notation;

/// The subway with any threshold, and with its counters under other names and in another order.
std::string drifting_clocks(const std::string& limit) {
  return "Even(0, 0, 0).\n"
         "Even(n, q, p + 1) :- Even(n, q, p), p - q < " +
         limit +
         " - 1.\n"
         "Even(n, q + 1, p) :- Even(n, q, p), q - p < " +
         limit +
         " - 1.\n"
         "Fast(0, q, p + 1) :- Even(n, q, p), p - q = " +
         limit +
         " - 1.\n"
         "Fast(n + 1, q, p + 1) :- Fast(n, q, p), n < " +
         limit +
         " - 1.\n"
         "Fast(n, q + 1, p) :- Fast(n, q, p), p > q + 1.\n"
         "Even(n, q + 1, p) :- Fast(n, q, p), p = q + 1.\n";
}

TEST(Acceleration, CostsTheSameWhateverTheThreshold) {
  const auto steps = [](const std::string& limit, const char* comparison) {
    const engine::Report report =
        Read({drifting_clocks(limit)},
             {"Fast(n, q, p), p - q " + (comparison + (" 2 * " + limit)) + " - 1"})
            .report();
    EXPECT_TRUE(report.is_settled);
    EXPECT_EQ(report.inner.is_empty(), comparison == std::string(">"));
    return report.steps;
  };
  for (const char* comparison : {">", ">="}) {
    EXPECT_LE(steps("1000000", comparison), steps("10", comparison) * 5 / 4);
  }
  EXPECT_EQ(range(drifting_clocks("10^30"), "Fast(n, q, p)", "p - q"),
            "1 .. " + ("1" + std::string(30, '9')));
}

TEST(ChangeOfVariables, LeavesOnlyWhatTheGoalDependsOn) {
  Read read({drifting_clocks("10")}, {"Fast(n, q, p), p - q > 19"});
  const engine::Claims invariant = read.report().invariant.value_or(engine::Claims());
  const auto even = std::ranges::find(invariant, read.relation("Even"), &engine::Claim::relation);
  ASSERT_NE(even, invariant.end());
  ASSERT_EQ(even->upper.size(), 1U);
  ASSERT_EQ(even->upper[0].rows.size(), 1U);
  EXPECT_EQ(even->upper[0].rows[0].form.terms().size(), 2U);
}

TEST(ChangeOfVariables, KeepsDivisibilityAndRestoresWhatItDropped) {
  EXPECT_EQ(verdict("P(1, 0). P(x + 2, y) :- P(x, y). Q(h) :- P(x, y), x = 2h.", "Q(h)"),
            "unreachable");
  // The dropped column is a sum of squares, so this loop has to be written out.
  Read read({"P(0, 0). P(i + 1, sum + i) :- P(i, sum)."}, {"P(200, sum)"});
  EXPECT_GT(read.report().least.value_or(engine::Witness()).size(), 190U);
}

TEST(Acceleration, GivesThePapersThreeLoopRules) {
  // An increment before a loop; a loop on one counter; a pair of loops.
  EXPECT_EQ(exact_tuples("A(10^9). B(x + 1) :- A(x). B(x - 1) :- B(x), x > 7."),
            "A(1000000000).\nB(x) :- 7 <= x <= 1000000001.\n");
  EXPECT_EQ(exact_tuples("A(x) :- x = 5. A(x + 1) :- A(x), x < 10^9."),
            "A(x) :- 5 <= x <= 1000000000.\n");
  EXPECT_EQ(
      change_in("A",
                "A(3, 4). A(x + 1, y + 1) :- A(x, y), y < 10^9. A(x - 1, y) :- A(x, y), x > -10^9.",
                "A(x, y) :- x >= -10^9, 4 <= y <= 10^9, y - x >= 1."),
      "");
}

TEST(Acceleration, StopsAtAHoleInTheGuard) {
  EXPECT_EQ(range("P(0). P(x + 1) :- P(x), x != 10^6.", "P(x)", "x"), "0 .. 1000000");
  EXPECT_EQ(range("P(0). P(x + 1) :- P(x), x = 2k.", "P(x)", "x"), "0 .. 1");
  EXPECT_EQ(range("P(0). P(x + 3) :- P(x), x != 10^6.", "P(x)", "x"), "0 .. inf");
}

TEST(Acceleration, NestsLoopsAndFollowsGuardsThatAreRelations) {
  const ProgramText nested(
      "Step(2). counters i, j, n. states Outer, Inner. initial Outer: i = 0, j = 0, n = 0.\n"
      "Outer -> Inner: i < 10^6? j := 0. Inner -> Inner: j < 10^6, Step(by)? j++, n := n + by.\n"
      "Inner -> Outer: j = 10^6? i++.",
      Notation::automaton);
  Read read({nested}, {"Outer(i, j, n)"}, "n");
  const engine::Report report = read.report();
  EXPECT_EQ(range_text(report.inner), "0 .. 2000000000000");
  EXPECT_LT(report.greatest.value_or(engine::Witness(100)).size(), 30U);
}

TEST(Verifying, TakesStringsForStates) {
  const std::string door = R"(Door("shut", 0). Door("open", n + 1) :- Door("shut", n), n < 10^9.
                              Door("shut", n) :- Door(state, n), state != "shut".)";
  EXPECT_EQ(range(door, R"(Door("open", n))", "n"), "1 .. 1000000000");
  EXPECT_EQ(verdict(door, R"(Door("ajar", n))"), "unreachable");
  EXPECT_EQ(verdict(door, "Door(0, n)"), "unreachable");
}

TEST(Verifying, AcceleratesInProgramsThatAreNoCounterSystems) {
  const std::string program = "Even(0). Even(n + 2) :- Even(n). Odd(n) :- n >= 0, not Even(n).";
  EXPECT_EQ(verdict(program, "Odd(10^12 + 1), Even(10^15)"), "reachable");
  EXPECT_EQ(verdict(program, "Odd(10^12)"), "unreachable");
  EXPECT_EQ(Read({program}, {"Odd(10^12)"}).report().trusted.size(), 1U);
}

TEST(Ranges, OfPolynomialsAreExactOrUnknown) {
  EXPECT_EQ(range("P(x) :- x^2 - 12x <= 64.", "P(x)", "x"), "-4 .. 16");
  EXPECT_EQ(range("P(x) :- x^3 >= 30.", "P(x)", "x"), "4 .. inf");
  EXPECT_EQ(range("P(x) :- x^2 = 30.", "P(x)", "x"), "empty");
  EXPECT_EQ(range("P(x) :- -3 <= x <= 2.", "P(x)", "x^2"), "0 .. 9");
  EXPECT_EQ(range("P(x) :- x^2 = 2k + 1, x^2 < 10^20.", "P(x)", "x", within(1'000'000)), "unknown");
}

TEST(Verifying, LeavesUnknownWhatItCannotSettle) {
  const std::string squares = "P(2). P(x * x - x + 1) :- P(x).";
  const engine::Report report = Read({squares}, {"P(x), x = 9k + 8"}).report(within(200'000));
  EXPECT_FALSE(report.is_settled);
  EXPECT_LE(report.steps, 200'000U);
  EXPECT_EQ(verdict("P :- not P.", "P"), "unknown");
  EXPECT_EQ(verdict("input I(x). P(x) :- I(x), x > 0.", "P(1)"), "unknown");
  EXPECT_EQ(verdict("input I(x). P(x) :- I(x), x > 0.", "not P(1)"), "unknown");
  EXPECT_EQ(verdict("input I(x). P(x) :- I(x), x > 0.", "P(0)"), "unreachable");
}

TEST(Verifying, IsNeverWrongWhereverTheBudgetEnds) {
  for (std::uint64_t steps = 1; steps < 40'000; steps += 1 + (steps / 8)) {
    const auto program = drifting_clocks("10");
    EXPECT_NE(verdict(program, "Fast(n, q, p), p - q = 19", within(steps)), "unreachable");
    EXPECT_NE(verdict(program, "Fast(n, q, p), p - q = 20", within(steps)), "reachable");
    EXPECT_THAT(range(program, "Fast(n, q, p)", "p - q", within(steps)),
                testing::AnyOf("unknown", "1 .. 19"));
    const std::string points = "P(x) :- 0 <= x <= 50.";
    EXPECT_EQ(
        change_in("P",
                  exact_tuples("P(0). P(x + 1) :- P(x), x < 50.", within(steps)).value_or(points),
                  points),
        "");
  }
}

TEST(Verifying, KeepsWhatIsKnownWhenItIsStopped) {
  const std::stop_source stop;
  engine::Settings settings = within(default_budget);
  settings.allowance.stop = stop.get_token();
  settings.allowance.on_progress = [&](std::uint64_t steps) {
    steps > 500'000 && stop.request_stop();
  };
  const engine::Report report = Read({"P(1). P(3x + 1) :- P(x)."}, {"P(x)"}, "x").report(settings);
  EXPECT_EQ(report.inconclusive.cause, engine::UnknownCause::cancelled);
  EXPECT_EQ(report.inner.low, 1);
  EXPECT_GT(report.inner.high, 1000);
  EXPECT_EQ(range_text(report.outer), "1 .. inf");
}

TEST(Verifying, ConfirmsThatAPolynomialHasNoRoot) {
  const std::string program = "R(x) :- x * x + x = 1, -2 <= x <= 1.";
  EXPECT_EQ(verdict(program, "R(x)", textbook_at(-5)), "unreachable");
  EXPECT_EQ(exact_tuples(program), "R(x) :- 0 = 1.\n");
}

TEST(Textbook, DoesNotLoseTheRecursionOfAMeasuredRelation) {
  Read read({"C(0). C(n + 1) :- C(n), n < 5."});
  read.goal = {.relation = read.relation("C"), .pattern = {engine::Value::unbound()}};
  EXPECT_EQ(range_text(read.report(textbook_at(-10)).inner), "0 .. 5");
}

TEST(LongGame, IsSettledByShortcutsTakingTurnsWithPlainPasses) {
  EXPECT_EQ(verdict("Wins(n) :- 0 <= m, 1 <= n - m <= 3, n <= 200, not Wins(m).", "Wins(196)"),
            "unreachable");
}

TEST(Evaluating, GoesOnAfterARelationWithoutColumnsIsProved) {
  EXPECT_EQ(exact_tuples("G :- P(x). P(0). P(1) :- P(0), not N. P(9) :- G. N :- 0 = 1."),
            "G().\nP(0).\nP(1).\nP(9).\nN() :- 0 = 1.\n");
}

TEST(Evaluating, SaysWhereAVariableIsMoreThanAnyInteger) {
  const std::string program = R"(Any(x) :- not None(x). None("a") :- 0 = 1.)";
  EXPECT_EQ(verdict(exact_tuples(program).value_or(""), R"(Any("b"))"), "reachable");
}

TEST(Comparing, FindsSeparatingTuplesWhereNeitherSideIsExact) {
  const std::string powers = "P(1). P(2x) :- P(x).";
  const engine::Settings settings = within(4'000'000);
  EXPECT_EQ(change_in("P", powers, "P(y + y) :- P(y). P(1).", settings), "");
  EXPECT_EQ(change_in("P", powers, powers + " P(3).", settings), "+");
  EXPECT_EQ(change_in("P", powers, "P(1). P(3x) :- P(x).", settings), "+-");
  EXPECT_EQ(change_in("P", powers, "P(1). P(2). P(4x) :- P(x).", settings), "??");
}

TEST(Comparing, KnowsThatMoreRulesCanMeanLessUnderNegation) {
  const std::string program = "B(0). P(x) :- 0 <= x <= 1, not B(x).";
  EXPECT_EQ(change_in("P", program, program + " B(1)."), "-");
  EXPECT_EQ(change_in("P", "P(x).", R"(P(x). Name("a").)"), "+");
}

}  // namespace
}  // namespace rtcheck::test
