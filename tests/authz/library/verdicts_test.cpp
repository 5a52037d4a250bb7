#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/asking.hpp"

// What the naive evaluator's finite world cannot reach: endless ranges, large numbers, lists.
namespace rtcheck::test {
namespace {

using enum Verdict;
using testing::ElementsAre;
using List = std::vector<ListItem>;

TEST(Verdicts, ACycleIsRepeatedForAnAnswerThatCameAfterItsReader) {
  const Asked ask(R"(C.s <- A.t.s; C.s <- C.s.s; C.t <- A.r.r; C.r <- A; B.s <- C.r | B.t
                     A.r <- C.t | C.s; B.t <- C.t | C.r; A.s <- B; A.t <- A.s.t)");
  EXPECT_EQ(ask("C.s", "A"), Verdict::permit);
}

TEST(Verdicts, ArithmeticNeverWraps) {
  const Asked ask("A.r(3c - 4a^2 - 2b >= 0) <- Ann");
  EXPECT_EQ(ask("A.r", "Ann", {{"a", 4'294'967'296}, {"b", 0}, {"c", 1}}), deny);
  EXPECT_EQ(ask("A.r", "Ann",
                {{"a", 4'294'967'296}, {"b", 1}, {"c", BigInteger{"24595658764946068822"}}}),
            permit);
  EXPECT_EQ(ask("A.r", "Ann",
                {{"a", 4'294'967'296}, {"b", 1}, {"c", BigInteger{"24595658764946068821"}}}),
            deny);
}

TEST(Verdicts, AnAbsentAttributeOrOneOfAnotherTypeMatchesNoTest) {
  const Asked ask(
      R"(O.m(x: 1) <- Int; O.m(x: "a") <- Text; O.m(x: true) <- Bool; O.m <- None; O.m(x: _) <- Any
                     O.two(x: 2) <- *; O.m(x: 2) <- Two
                     A.joined <- O.m(x: ?v) & O.m(x = ?v)
                     A.typed <- O.m(x: ?v) where not ?v = 2
                     A.untyped <- O.two(x: ?v) & O.m(x != ?v))");
  const auto members = [&](const std::string& role) {
    std::string found;
    for (const std::string member : {"Int", "Text", "Bool", "None", "Any", "Two"}) {
      found += ask(role, member) == permit ? member : "";
    }
    return found;
  };
  EXPECT_EQ(members("O.m"), "IntTextBoolNoneAnyTwo");
  EXPECT_EQ(members("O.m(x != 2)"), "IntAny");
  EXPECT_EQ(members("O.m(x != \"b\")"), "TextAny");
  EXPECT_EQ(members("O.m(x != false)"), "BoolAny");
  EXPECT_EQ(members("O.m(x > 0, x < 2)"), "IntAny");
  EXPECT_EQ(members("O.m(y: 1)"), "");
  EXPECT_EQ(members("A.joined"), "IntTextBoolAnyTwo");
  EXPECT_EQ(members("A.typed"), "IntAny");
  EXPECT_EQ(members("A.untyped"), "IntAny");
}

TEST(Verdicts, AttributesAndParametersNeverStandInForEachOther) {
  const Asked ask(
      "O.m(limit: 5) <- Ann; P.m <- O.m; A.pay <- O.m(limit >= amount); A.far <- P.m(limit >= "
      "amount); A.x <- * where limit > 0");
  EXPECT_EQ(ask("A.pay", "Ann", {{"amount", 6}, {"limit", 9}}), deny);
  EXPECT_EQ(ask("A.far", "Ann", {{"amount", 1}}), deny);
  EXPECT_EQ(ask("O.m(limit >= amount)", "Ann", {{"amount", 5}}), permit);
  EXPECT_EQ(ask.answer("O.m(limit >= amount)", "Ann").condition, "amount <= 5");
}

TEST(Verdicts, AWildcardLinksToEveryOwnerThatItHolds) {
  const Asked ask(R"(A.trusted <- user:* except A.banned; A.banned <- user:eve
                     A.r <- A.trusted.friend; A.three <- 3 of A.trusted.friend
                     user:eve.friend <- Mal; bot:x.friend <- Bot; user:bo.friend <- Ann
                     ?anyone.friend <- Star
                     ?u.friend <- Few where ?u like "user:a*" and ?u like "*:a" and not ?u like "user:a*:a")");
  EXPECT_EQ(ask("A.r", "Ann"), permit);
  EXPECT_EQ(ask("A.r", "Mal"), deny);
  EXPECT_EQ(ask("A.r", "Bot"), deny);
  EXPECT_EQ(ask("A.three", "Star"), permit);
  EXPECT_EQ(ask("A.r", "Few"), permit);
  EXPECT_EQ(ask("A.three", "Few"), deny);
}

TEST(Verdicts, AThresholdSharesItsVariablesAmongTheOwners) {
  const Asked ask(R"(A.r <- 2 of B.auditor(dept: ?d).approves(dept: ?d)
                     B.auditor(dept: 1) <- Uma | Vic; B.auditor(dept: 2) <- Wen
                     Uma.approves(dept: 1) <- Ann | Ben; Vic.approves(dept: 1) <- Ann; Wen.approves(dept: 2) <- Ben)");
  EXPECT_EQ(ask("A.r", "Ann"), permit);
  EXPECT_EQ(ask("A.r", "Ben"), deny);
}

TEST(Verdicts, AListIsSearchedForValuesOfAnyType) {
  const Asked ask(R"(param tags: list = ["x"]
                     O.m(tag: ?t) <- Ann where ?t > 5
                     A.has <- O.m(tag: ?t) where tags contains ?t
                     A.lacks <- O.m(tag: ?t) where ?t < 8 and not tags contains ?t
                     A.x <- * where tags contains "x")");
  EXPECT_EQ(ask("A.has", "Ann", {{"tags", List{"7", 5, true}}}), deny);
  EXPECT_EQ(ask("A.has", "Ann", {{"tags", List{5, BigInteger{"100000000000000000000"}}}}), permit);
  EXPECT_EQ(ask("A.lacks", "Ann", {{"tags", List{6, 7}}}), deny);
  EXPECT_EQ(ask("A.lacks", "Ann", {{"tags", List{6}}}), permit);
  EXPECT_EQ(ask("A.x", "Ann"), permit);
  EXPECT_EQ(ask("A.x", "Ann", {{"tags", Text{"[]"}}}), deny);
}

TEST(Verdicts, ABoundKeyStandsForItsName) {
  const Asked ask(
      R"(A.r <- 2 of A.s.t; A.s <- key:k1 | key:k2 | Bo; Reg.t <- Ann | Cy; key:k2.t <- Ann; Bo.t <- Cy
                     A.open <- * except Reg where owner != "key:k1"
                     key Reg = "k1"; key Reg = "k2")");
  EXPECT_EQ(ask("A.r", "Ann"), deny);
  EXPECT_EQ(ask("A.r", "Cy"), permit);
  EXPECT_EQ(ask("key:k1.t", "Cy"), permit);
  EXPECT_EQ(ask("A.open", "key:k2", {{"owner", "Bo"}}), deny);
  EXPECT_EQ(ask("A.open", "Bo", {{"owner", "key:k2"}}), deny);
}

TEST(Verdicts, NowDefaultsToTheClock) {
  const Asked ask(R"(A.r <- * where time("2020-01-01") < now < time("2200-01-01"))");
  EXPECT_EQ(ask("A.r", "Ann"), permit);
  EXPECT_EQ(ask("A.r", "Ann", {{"now", "2019-12-31T23:59:59Z"}}), deny);
}

TEST(Verdicts, ProductsOfOpenValuesAreSettledWhereRangesAllow) {
  for (const auto& [condition, verdict] :
       std::map<std::string, Verdict>{{"?x^2 + ?y^2 = 1105 and ?x > ?y > 10", permit},
                                      {"?x^2 + ?y^2 = 1003", deny},
                                      {"?x * ?y = 101 and ?x > 1 and ?y > 1", deny},
                                      {"?x * ?y = 10403 and ?x > 1 and ?y > 1", permit},
                                      {"?x^2 + ?y^2 < 0", deny},
                                      {"?x^2 = 10^40 and ?y^2 > 10^40", permit},
                                      {"?x^2 - 5?x + 7 = 0 and ?y = 1", deny},
                                      {"?x^2 - 2?y^2 = 1 and ?y > 60", permit},
                                      {"6?x + 9?y = 4", deny},
                                      {"?x^2 = 2?y^2 and ?y > 0", unknown}}) {
    const Asked ask("A.r <- * where some ?x, ?y: " + condition + "\nA.free <- * except A.r");
    EXPECT_EQ(ask("A.r", "Ann", {}, {.budget = 3'000'000}), verdict) << condition;
    EXPECT_EQ(ask("A.free", "Ann", {}, {.budget = 3'000'000}) == permit, verdict == deny)
        << condition;
  }
}

TEST(Verdicts, EndlessRecursionIsSettledByTheBounds) {
  const Asked ask(R"(Up.n(v: 1_000_000_000) <- Ann; Up.n(v: ?v + 1) <- Up.n(v: ?v)
                     Down.n(v: 1_000_000_000) <- Ann; Down.n(v: ?v - 1) <- Down.n(v: ?v)
                     Twice.n(v: 3) <- Ann; Twice.n(v: 2?v) <- Twice.n(v: ?v)
                     A.r <- * except Up.n(v: 1_000_000_700))");
  EXPECT_EQ(ask("Up.n(v: 1_000_000_700)", "Ann"), permit);
  EXPECT_EQ(ask("Up.n(v < 1_000_000_000)", "Ann"), deny);
  EXPECT_EQ(ask("Down.n(v: 999_999_000)", "Ann"), permit);
  EXPECT_EQ(ask("Down.n(v > 1_000_000_000)", "Ann"), deny);
  EXPECT_EQ(ask("Twice.n(v: 3 * 2^100)", "Ann"), permit);
  EXPECT_EQ(ask("Twice.n(v: 25)", "Ann"), deny);
  EXPECT_EQ(ask("A.r", "Ann"), deny);
  EXPECT_EQ(ask("A.r", "Ben"), permit);
}

TEST(Verdicts, AFixedBoundSparesRecursionThatOnlyCopiesValues) {
  const Asked ask(
      "A.r(limit: 1_000_000) <- Ann; A.r(limit: ?l) <- A.r(limit: ?l).deputy; Ann.deputy <- Ben; "
      "Ben.deputy <- Ann");
  EXPECT_EQ(ask("A.r(limit > 999_999)", "Ben", {}, {.bound = -5}), permit);
  EXPECT_EQ(ask("A.r(limit > 999_999)", "Ben", {}, {.bound = -5, .textbook = true}), unknown);
}

TEST(Verdicts, UnknownNamesItsCause) {
  const Asked ask(R"(A.n(v: 1) <- Ann; A.n(v: 2?v) <- A.n(v: ?v); A.r <- * except A.n(v: 4096)
                     A.liar <- * except A.liar
                     A.big <- * where (n^10000)^10000 > 0)");
  EXPECT_EQ(ask.answer("A.r", "Ann", {}, {.budget = 200}).cause, Cause::budget);
  EXPECT_EQ(ask.answer("A.r", "Ann", {}, {.bound = -30}).cause, Cause::bound);
  EXPECT_EQ(ask.answer("A.r", "Ann", {}, {.textbook = true}).cause, Cause::bound);
  EXPECT_EQ(ask.answer("A.liar", "Ann").cause, Cause::undefined);
  EXPECT_EQ(ask.answer("A.big", "Ann", {{"n", 3}}).cause, Cause::number_too_large);
}

TEST(Verdicts, TheTextbookEvaluationSettlesThePapersRuleWithinItsBound) {
  const Asked ask("A.r(3c - 4a^2 - 2b >= 0) <- Ann");
  const Options textbook{.bound = -8, .textbook = true};
  EXPECT_EQ(ask("A.r", "Ann", {{"a", -1}, {"b", -2}, {"c", 0}}, textbook), permit);
  EXPECT_EQ(ask("A.r", "Ann", {{"a", 1}, {"b", 2}, {"c", 2}}, textbook), deny);
  EXPECT_EQ(ask("A.r", "Ann", {{"a", 1}, {"b", 1}, {"c", 3}}, textbook), unknown);
}

TEST(Conditional, GivesWhatRemainsOfTheCondition) {
  for (const auto& [statements, condition] : std::map<std::string, std::string>{
           {"A.r <- * where 2n >= 5 + given", "n >= 4"},
           {"A.r <- * where n^2 < m", "m - n^2 >= 1"},
           {"A.r <- * except B.s; B.s <- * where n % 2 = 0", "(some ?k: n - 2 * ?k = -1)"},
           {"A.r <- * where who = this and not mfa", "who = \"Ann\" and not mfa"},
           {"A.r <- * where who != this and not who like \"bot:*\"",
            R"(who != "Ann" and not who like "bot:*")"},
           {"A.r <- * where groups contains \"ops\"", "groups contains \"ops\""},
           {"A.r <- * where n > 5; A.r <- * where n > 3", "n >= 4"},
           {"A.r <- * where not n in [21, 23, 110]",
            "n <= 20 or n = 22 or 24 <= n <= 109 or n >= 111"},
           {"A.r <- * where n = n + 0", "true"}}) {
    const Answer answer = Asked(statements).answer("A.r", "Ann", {{"given", 2}});
    EXPECT_EQ(answer.verdict, conditional) << statements;
    EXPECT_EQ(answer.condition, condition);
    EXPECT_TRUE(answer.condition_is_exact) << statements;
  }
}

TEST(Conditional, YieldsToAVerdictThatNeedsNoMissingValue) {
  const Asked ask(R"(A.day(6 <= hour < 18) <- *; A.night(hour >= 22) <- *; A.ban(zone: 1) <- Ben
                     A.never <- A.day & A.night
                     A.either <- A.day | Ann
                     A.safe <- * except A.never except A.ban(zone: zone + 0))");
  EXPECT_EQ(ask("A.never", "Ann"), deny);
  EXPECT_EQ(ask("A.either", "Ann"), permit);
  EXPECT_EQ(ask("A.safe", "Ann"), permit);
  EXPECT_THAT(ask.answer("A.safe", "Ben").missing, ElementsAre("zone"));
}

TEST(Conditional, IsNotAnsweredWhileADeeperBoundCouldPermit) {
  const Asked ask(
      R"(A.even(v: 0) <- Ann; A.even(v: ?x + 2) <- A.even(v: ?x) where ?x < 400; A.odd(v: 301) <- Ann
                     A.ban <- A.even(v: ?x) & A.odd(v: ?x) where n > 5
                     A.r <- Ann except A.ban)");
  EXPECT_EQ(ask("A.r", "Ann"), permit);
}

TEST(Verdicts, AProductPastTheLimitSparesOtherProofs) {
  const std::string huge =
      "A.r <- A.c(v: ?x) where ?x^10000 > 0; A.c(v: 2^500) <- Ann; A.free <- * except A.r\n";
  const std::string small = "A.r <- A.c(v: ?x) where ?x > 0\n";
  EXPECT_EQ(Asked(huge + small)("A.r", "Ann"), permit);
  EXPECT_EQ(Asked(small + huge)("A.r", "Ann"), permit);
  EXPECT_EQ(Asked(huge)("A.free", "Ann"), unknown);
}

TEST(Conditional, IsFoundWithoutExpandingWhatOnlyMissingValuesDecide) {
  std::string excluded = "0";
  for (int i = 1; i < 100; ++i) {
    excluded += ", " + std::to_string(3 * i);
  }
  const Asked ask("A.r <- * where not n + 1 in [" + excluded +
                  "]; A.s <- * where (a + b + c + d)^100 > 0");
  EXPECT_TRUE(ask.answer("A.r", "Ann", {}, {.budget = 5'000'000}).condition_is_exact);
  EXPECT_EQ(ask("A.s", "Ann", {}, {.budget = 10'000}), conditional);
}

TEST(Conditional, StillNamesTheParametersWhenTheConditionIsTooLarge) {
  std::string text = "A.r <- Ann where last > 0";
  for (int i = 0; i < 40; ++i) {
    text += " and (a" + std::to_string(i) + " > 0 or b" + std::to_string(i) + " > 0)";
  }
  const Answer answer = Asked(text).answer("A.r", "Ann", {}, {.budget = 500'000});
  EXPECT_EQ(answer.verdict, conditional);
  EXPECT_EQ(answer.missing.size(), 81U);
  EXPECT_EQ(answer.condition, "");
}

TEST(Verdicts, ALongSumKeepsTheSignOfEachTerm) {
  for (const std::int64_t length : {32, 33, 47, 100}) {
    std::string sum = "x";
    std::int64_t total = 1;
    for (std::int64_t i = 2; i <= length; ++i) {
      const bool is_minus = (i * i) % 7 < 2;
      sum += (is_minus ? " - " : " + ") + std::to_string(i) + " * x";
      total += is_minus ? -i : i;
    }
    const Asked ask("A.r <- B where " + sum + " = " + std::to_string(3 * total));
    EXPECT_EQ(ask.answer("A.r", "B", {}).condition, "x = 3") << length;
    EXPECT_EQ(ask("A.r", "B", {{"x", 3}}), Verdict::permit) << length;
  }
}

TEST(Explanation, ListsAFactOnceHoweverOftenItIsUsed) {
  const Asked ask(
      "A.r <- A.s & A.t; A.s <- B.u & B.v; A.t <- B.u & B.w; B.u <- Ann; B.v <- Ann; B.w <- Ann");
  const std::string text = ask.answer("A.r", "Ann", {}, {.explain = Explain::fully}).explanation;
  EXPECT_NE(text.find("is in B.u"), std::string::npos);
  EXPECT_EQ(text.find("is in B.u"), text.rfind("is in B.u"));
}

}  // namespace
}  // namespace rtcheck::test
