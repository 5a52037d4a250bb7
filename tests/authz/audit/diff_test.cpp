#include <gtest/gtest.h>

#include "authz/audit/diff/verdict.hpp"
#include "tests/support/audited.hpp"

namespace rtcheck::test {
namespace {

audit::PolicyDiff diff_of(const std::string& before, const std::string& after,
                          std::uint64_t budget = default_budget) {
  return audit::compare(Audited(before).decider(), Audited(after).decider(),
                        {.allowance = {.steps = budget}});
}

std::string_view verdict_on(const std::string& before, const std::string& after,
                            std::uint64_t budget = default_budget) {
  const audit::PolicyDiff diff = diff_of(before, after, budget);
  return diff_verdict(diff.is_found, diff.is_ruled_out);
}

std::string first_example(const std::string& before, const std::string& after) {
  return diff_of(before, after).differences.at(0).example.arguments();
}

TEST(PolicyDiff, IsExactOverTheIntegers) {
  EXPECT_EQ(verdict_on("A.r <- B where 2n < 7", "A.r <- B where n <= 3"), "equivalent");
  EXPECT_EQ(verdict_on("A.r <- B where n % 6 = 0", "A.r <- B where n % 2 = 0\n and n % 3 = 0"),
            "equivalent");
  EXPECT_EQ(verdict_on("A.r <- B where n > 0", "A.r <- B where 0 < n < 9; A.r <- B where n > 8"),
            "equivalent");
  EXPECT_EQ(first_example("A.r <- B where n != 10^30", "A.r <- B"),
            "--request A.r B --with n=1000000000000000000000000000000");
}

TEST(PolicyDiff, SeesConditionsOnBothSidesOfAnIntersection) {
  const std::string rule = "A.r <- A.s & A.t\nA.s <- user:* where n > 5\nA.t <- * where ";
  const auto on_top = [&](const std::string& before, const std::string& after) {
    const Audited newer(rule + after);
    const audit::PolicyDiff diff = audit::compare(Audited(rule + before).decider(), newer.decider(),
                                                  {.roles = newer.roles({"A.r"})});
    return diff_verdict(diff.is_found, diff.is_ruled_out);
  };
  EXPECT_EQ(on_top("0 < n < 9", "3 < n < 9"), "equivalent");
  EXPECT_EQ(on_top("0 < n < 9", "6 < n < 9"), "narrower");
  EXPECT_EQ(on_top("0 < n < 9", "6 < n < 10"), "incomparable");
}

TEST(PolicyDiff, FindsWhatOnlyAStrangerOrOneNameShows) {
  EXPECT_EQ(first_example("A.r <- user:*", "A.r <- *"), "--request A.r x");
  EXPECT_EQ(first_example("A.r <- * except (x | B)", "A.r <- * except B"), "--request A.r x");
  EXPECT_EQ(first_example("doc:?d.r <- B", "?d.r <- B"), "--request x.r B");
  EXPECT_EQ(verdict_on("?u.r <- * except ?u", "?u.r <- *"), "wider");
  EXPECT_EQ(verdict_on("?u.r <- ?u", "?u.r <- *"), "wider");
  EXPECT_EQ(verdict_on("A.r <- * where this like \"a*a\"",
                       "A.r <- * where this like \"a*\" and this like \"*a\""),
            "wider");
  EXPECT_EQ(first_example("A.r <- B", "A.r <- B\nA.r <- * where guests contains this"),
            "--request A.r x --with 'guests=[\"x\"]'");
}

TEST(PolicyDiff, ComparesTheAttributesThatARequestCanTest) {
  EXPECT_EQ(verdict_on("A.r(n: 1) <- B", "A.r(n: 1) <- B\nA.r <- B"), "equivalent");
  EXPECT_EQ(verdict_on("A.r(n: _) <- B", "A.r(n: _) <- B\nA.r(n: 4) <- B"), "equivalent");
  EXPECT_EQ(first_example("A.r(n: 1) <- B\nA.r(m: 2) <- B", "A.r(n: 1, m: 2) <- B"),
            "--request 'A.r(n: 1, m: 2)' B");
}

TEST(PolicyDiff, ComparesRequestsThatOmitAParameter) {
  const std::string rule = "\nA.r <- B where n > 0";
  EXPECT_EQ(first_example("param n: int = 0" + rule, "param n: int = 1" + rule), "--request A.r B");
  EXPECT_EQ(verdict_on("param n: int = 1" + rule, "param n: int = 2" + rule), "equivalent");
  EXPECT_EQ(verdict_on("param n: int" + rule, "param n: int = 1" + rule), "wider");
  EXPECT_EQ(verdict_on("param n: int = 1" + rule, "param n: int" + rule), "narrower");
  EXPECT_THROW(diff_of("A.r <- B where n > 0", "A.r <- B where n"), authz::InputError);
}

TEST(PolicyDiff, KeepsToTheGivenValuesAndKnowsTheNamesInThem) {
  const auto verdict_given = [](const std::string& before, const std::string& after,
                                const audit::Parameters& given) {
    const audit::PolicyDiff diff =
        audit::compare(Audited(before).decider(), Audited(after).decider(), {.given = given});
    return diff_verdict(diff.is_found, diff.is_ruled_out);
  };
  EXPECT_EQ(verdict_given("A.r <- B where n < 5", "A.r <- B where n < 9", {{"n", 4}}),
            "equivalent");
  EXPECT_EQ(verdict_given("A.r <- B where n < 5", "A.r <- B where n < 9", {{"n", 5}}), "wider");
  const std::string rule = "\nA.r <- B where n > 0";
  EXPECT_EQ(verdict_given("param n: int = 0" + rule, "param n: int = 1" + rule, {{"n", 3}}),
            "equivalent");
  for (const char* added : {"A.r <- * where this = who", "A.r <- * where not this != who",
                            "?o.r <- B where ?o = who"}) {
    EXPECT_EQ(verdict_given("role r", added, {{"who", "Eve"}}), "wider") << added;
  }
}

TEST(PolicyDiff, SearchesPolynomialsAndAdmitsWhatItCannotSettle) {
  EXPECT_EQ(verdict_on("A.r <- B where x^2 + y^2 <= 24", "A.r <- B where x^2 + y^2 <= 25"),
            "wider");
  EXPECT_EQ(verdict_on("A.r <- B where x^2 <= 25", "A.r <- B where -5 <= x <= 5"), "equivalent");
  EXPECT_EQ(verdict_on("role r", "A.r <- B where x^3 + y^3 + z^3 = 33", 2'000'000), "unknown");
  const std::string settled = "role r(a)\nA.r(b: 1) <- B\n";
  EXPECT_EQ(verdict_on(settled, settled + "A.r(a: 1) <- B where x^3 + y^3 + z^3 = 33", 2'000'000),
            "unknown");
}

TEST(PolicyDiff, NeverCallsEquivalentWhatItDidNotFinishOrWhatChangesWhoCanSign) {
  const std::string key = "A.r <- B.s\nB.s <- C\nkey B = \"" + std::string(43, 'k') + "\"\n";
  EXPECT_EQ(verdict_on("A.r <- B.s\nB.s <- C", key), "unknown");
  EXPECT_EQ(verdict_on(key + "revoke B \"one\"", key), "unknown");
  EXPECT_EQ(verdict_on(key, key + "revoke B \"one\""), "equivalent");
  const std::string ban = key + "role banned\nA.t <- C except B.banned\n";
  EXPECT_EQ(verdict_on(ban, ban + "revoke B \"one\""), "unknown");
  for (std::uint64_t budget = 1; budget < 100'000; budget += 1 + (budget / 8)) {
    const std::string_view verdict =
        verdict_on("A.r <- * except A.b\nA.b <- B where n > 0",
                   "A.r <- * except A.b\nA.b <- B where n > 1", budget);
    EXPECT_TRUE(verdict == "unknown" || verdict == "incomparable") << budget;
  }
}

TEST(PolicyDiff, SpendsStepsOnTheChangeAndNotOnThePolicy) {
  std::string facts = "\nrole banned\n";
  for (int i = 0; i < 300; ++i) {
    facts += "doc:" + std::to_string(i) +
             ".viewer <- Org.staff\nOrg.staff <- user:" + std::to_string(i) + '\n';
  }
  const std::string rule = "?d.view <- ?d.viewer | ?d.owner where n < 9";
  const auto verdict_with = [&](const std::string& other) {
    return verdict_on(rule + facts, other + facts, 30'000);
  };
  EXPECT_EQ(verdict_with("?e.view <- ?e.owner where n < 9; ?e.view <- ?e.viewer where n <= 8"),
            "equivalent");
  EXPECT_EQ(verdict_with("?d.view <- (?d.viewer | ?d.owner) except Org.banned where n < 9"),
            "equivalent");
  EXPECT_EQ(verdict_with("?d.view <- (?d.viewer | ?d.owner) except user:gone where n < 9"),
            "equivalent");
  EXPECT_EQ(verdict_with("?d.view <- ?d.viewer | ?d.owner where n < 5"), "narrower");
  EXPECT_EQ(verdict_with(rule + "\nOrg.staff <- user:new"), "wider");
}

}  // namespace
}  // namespace rtcheck::test
