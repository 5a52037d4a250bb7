#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/audited.hpp"

namespace rtcheck::test {
namespace {

struct LintCase {
  std::string text;
  /// Each as `line rule`.
  std::vector<std::string> findings;
};

void expect_findings(std::initializer_list<LintCase> cases) {
  constexpr std::int64_t start_of_2027 = 1'798'761'600;
  for (const auto& [text, expected] : cases) {
    const audit::Lint lint = Audited(text).lint({.now = start_of_2027});
    std::vector<std::string> found;
    found.reserve(lint.findings.size());
    for (const audit::Finding& finding : lint.findings) {
      found.push_back(std::to_string(finding.diagnostic.line) + ' ' +
                      std::string(description_of(finding.rule).name));
    }
    EXPECT_EQ(found, expected) << text;
    EXPECT_TRUE(lint.unfinished.empty()) << text;
  }
}

TEST(LintRules, FindTheRedundantOneAmongThousandsForOneMember) {
  std::string by_role = "role r, s\n";
  std::string by_value;
  for (int i = 0; i < 3000; ++i) {
    by_role += "A.r <- B & O" + std::to_string(i) + ".s\n";
    by_value += "A.r <- B where x = " + std::to_string(i) + '\n';
  }
  expect_findings({{by_role + "A.r <- B & O7.s where x > 0", {"3002 redundant-statement"}},
                   {by_value + "A.r <- B where x = 7 and y > 0", {"3001 redundant-statement"}}});
}

TEST(LintRules, UndefinedAndUnusedRoles) {
  expect_findings({
      {"A.r <- B.s", {"1 undefined-role"}},
      {"A.r <- * except Ogr.banned\nOrg.banned <- C", {"1 undefined-role", "2 unused-role"}},
      {"A.r <- B.s\nrole s", {}},
      {"A.r <- B.s | C.s\nC.s <- D\nkey B = \"" + std::string(43, 'k') + '"', {}},
      {"A.r <- doc:1.s\ndoc:?d.s <- C", {}},
      {"A.r <- B.s(n > 0)\nB.s <- C", {"1 undefined-attribute"}},
      {"A.r <- * except A.banned\nA.banned <- B\nA.baned <- C", {"3 unused-role"}},
      {"A.r <- A.s.t\nA.s <- B\nB.t <- C\nD.t <- E", {}},
      {"A.r <- B\nA.s <- C", {}},
      {"A.r <- A.s\nA.s <- C\nA.t <- D\nrole t", {}},
  });
  const Audited policy("A.r <- A.s\nA.s <- C\nA.old <- A.s");
  EXPECT_TRUE(policy.lint().findings.empty());
  EXPECT_EQ(policy.lint({.entries = policy.roles({"A.r"})}).findings.at(0).diagnostic.line, 3);
}

TEST(LintRules, LookAlikeNames) {
  expect_findings({
      {"A.r <- Ann\nB.r <- ann", {"2 look-alike-name"}},
      {"A.r <- Ann\nB.r <- \u0410nn", {"2 look-alike-name"}},
      {"A.r <- Alice\nB.r <- AIice", {"2 look-alike-name"}},
      {"A.r <- Ann\nB.r <- \"Ann \"", {"2 look-alike-name"}},
      {"A.r <- Ann\nB.r <- \"A\u200bnn\"", {"2 look-alike-name"}},
      {"A.r <- \"Zo\u00eb\"\nB.r <- \"Zoe\u0308\"", {"2 look-alike-name"}},
      {"A.admin <- C\nB.Admin <- C", {"2 look-alike-name"}},
      {"A.r <- user:1 | user:2 | user:i | Zoe | Zo\u00eb", {}},
  });
}

TEST(LintRules, ConditionsThatNeverOrAlwaysHold) {
  expect_findings({
      {"A.r(n > 5) <- B where n < 3", {"1 never-true"}},
      {"A.r <- B where 2n = 1", {"1 never-true"}},
      {"A.r <- B where n^2 < 0 or mfa", {"1 never-true"}},
      {"A.r <- B & C", {"1 never-true"}},
      {"A.r <- user:* & group:*", {"1 never-true"}},
      {R"(A.r <- B where s = "open" and s = "shut")", {"1 never-true"}},
      {"A.r <- B where n != 1 or n != 2", {"1 always-true"}},
      {"A.r <- B where mfa or not mfa", {"1 always-true"}},
      {"A.r <- B where 2 > 1", {"1 always-true"}},
      {"A.r <- B where n + 1 > n", {"1 always-true"}},
      {"A.r <- A.s(n: ?x) where ?x > 3 and ?x < 4\nA.s(n: 1) <- B", {"1 never-true"}},
      {"A.r <- (B | *) except C where 0 < n < 2 and (n % 2 = 1 or m > n)", {}},
  });
}

TEST(LintRules, RedundantStatements) {
  expect_findings({
      {"A.r <- B\nA.r <- B", {"2 redundant-statement"}},
      {"A.r <- A.r\nA.r <- B", {"1 redundant-statement"}},
      {"A.r <- B\nA.r <- A.s\nA.s <- B", {"1 redundant-statement"}},
      {"A.r <- B where n < 5\nA.r <- B where n < 9", {"1 redundant-statement"}},
      {"A.r <- user:*\nA.r <- user:b", {"2 redundant-statement"}},
      {"A.r <- A.s & A.t\nA.r <- A.s\nA.s <- B\nA.t <- B", {"1 redundant-statement"}},
      {"?o.r <- ?o.s | ?o.t\n?p.r <- ?p.t\nA.s <- B\nA.t <- B", {"2 redundant-statement"}},
      {"A.r(n: 1) <- B\nA.r(n: 2) <- B\nA.s <- B where n < 5\nA.s <- B where n > 3", {}},
  });
}

TEST(LintRules, CyclesAndRecursion) {
  expect_findings({
      {"A.r <- B except A.s\nA.s <- A.r", {"1 exclusion-cycle"}},
      {"A.r <- B except C.r\nC.r <- D", {}},
      {"A.r <- B except C.r\nC.r <- D.r\nD.r <- C.r | E", {}},
      {"A.r <- B except C.s.r\nC.s <- A", {"1 exclusion-cycle"}},
      {"A.r <- B except C.s.r\nC.s <- D\nD.r <- E", {}},
      {"A.r <- B except C.s.r\nC.s <- *", {"1 exclusion-cycle", "1 open-delegation"}},
      {"?o.r <- B except ?o.s\nA.s <- A.r", {"1 exclusion-cycle"}},
      {"A.r(n: 1) <- B\nA.r(n: 2?x) <- A.r(n: ?x)", {"2 unbounded-recursion"}},
      {"A.r(n: 1) <- B\nA.r(n: ?x + 1) <- A.s(n: ?x)\nA.s(n: ?x) <- A.r(n: ?x)",
       {"2 unbounded-recursion"}},
      {"A.r(n: 1) <- B\nA.r(n: ?x + 1) <- A.r(n: ?x)", {}},
      {"A.r(n: 1) <- B\nA.r(n: ?y) <- A.r(n: ?x) where ?y = 2?x and 0 <= ?y <= 99", {}},
      {"A.r(n: 9) <- B\nA.r(n: ?x - 1) <- A.r(n: ?x).d where ?x > 0\nB.d <- C", {}},
      {"A.r(n: 9) <- B\nA.r(n: ?x - 1) <- A.r(n: ?x).d where ?x < 99\nB.d <- C",
       {"2 unbounded-recursion"}},
      {"A.r(n: 1) <- B\nC.r(n: 2?x) <- A.r(n: ?x)", {}},
  });
}

TEST(LintRules, AttributesThatNoTestAccepts) {
  expect_findings({
      {"A.r <- A.s(n > 0)\nA.s(n: 1) <- B\nA.s <- C", {"3 missing-attribute"}},
      {"A.r <- A.s(n > 0)\nA.s(n: 1) <- B\nA.s <- C\nrole s(n)", {}},
      {"A.r <- A.s(n > 0) | D.s\nA.s(n: 1) <- B\nD.s <- C", {}},
      {"A.r <- * except A.s(n > 0)\nA.s(n: \"1\") <- B", {"2 attribute-type"}},
  });
}

TEST(LintRules, BansThatARequestCanLift) {
  expect_findings({
      {"A.r <- * except A.b\nA.b <- A.c\nA.c <- B where strict", {"3 switchable-ban"}},
      {"A.r <- * except A.b(n > risk)\nA.b(n: 1) <- B", {"1 switchable-ban"}},
      {"A.r <- * where debug or not this in A.b\nA.b <- B", {"1 switchable-ban"}},
      {"A.r <- * except A.b where n > 0\nA.b <- B where now < time(\"2030-01-01\")", {}},
  });
}

TEST(LintRules, DelegationThatIsOpenToAnyone) {
  expect_findings({
      {"A.r <- A.s.t\nA.s <- user:*\nB.t <- C", {"1 open-delegation"}},
      {"?d.r <- ?d.s.t\nA.s <- A.u\nA.u <- *\nB.t <- C", {"1 open-delegation"}},
      {"A.r <- * where some ?x: this in ?x.t\nB.t <- C", {"1 open-delegation"}},
      {"A.r <- A.s.t\nA.s <- A.u & A.v\nA.u <- *\nA.v <- B\nB.t <- *", {}},
      {"A.r <- ?x.t where ?x in A.s\nA.s <- B\nB.t <- C", {}},
  });
}

TEST(LintRules, KeepAStatementThatNeedsFewerParameters) {
  expect_findings(
      {{"A.r <- B where (mfa and n <= 1000) or (not mfa and n <= 100)\nA.r <- B where n <= 50",
        {}}});
}

TEST(LintRules, SilenceOneStatementOfALine) {
  expect_findings({{"A.r <- B where 1 > 2; role r # rtcheck: allow never-true", {"1 never-true"}}});
  expect_findings({{"# rtcheck: allow never-true\nA.r <- B where 1 > 2; A.r <- C where 1 > 2",
                    {"2 never-true"}},
                   {"A.r <- B where 1 > 2; A.r <- C where 1 > 2 # rtcheck: allow never-true",
                    {"1 never-true"}}});
}

TEST(LintRules, ExpiredStatements) {
  expect_findings({
      {"A.r <- B where now < time(\"2027-01-01\")", {"1 expired-statement"}},
      {"A.r <- B where now <= time(\"2027-01-01\")", {}},
      {R"-(A.r <- B where time("2020-01-01") < now < time("2021-01-01"))-",
       {"1 expired-statement"}},
      {"A.r <- B where now < time(\"2020-01-01\") or mfa", {}},
      {"A.r <- A.s(until > now)\nA.s(until: 5) <- B\nA.s(until: time(\"2030-01-01\")) <- C",
       {"2 expired-statement"}},
      {"A.r <- C.s(until > now) | A.s\nA.s(until: 5) <- B\nC.s(until: _) <- B", {}},
      {"A.r <- A.s(until: ?t) where now < ?t\nA.s(until: 5) <- B", {"2 expired-statement"}},
  });
}

TEST(LintRules, AreSilencedBesideOrAboveAStatement) {
  expect_findings({
      {"A.r <- B\nA.r <- B  # rtcheck: allow redundant-statement\nA.r <- B",
       {"3 redundant-statement"}},
      {"// rtcheck: allow unused-role, never-true\n# why\nA.r <- B\n  where 1 > 2", {}},
      {"A.r <- B  # rtcheck: allow never-true\n  where 1 > 2", {}},
      {"# rtcheck: allow never-true\n\nA.r <- B where 1 > 2", {"3 never-true"}},
      {"A.r <- B where 1 > 2  # rtcheck: allow always-true", {"1 never-true"}},
      {"A.r <- \"# rtcheck: allow never-true\" where 1 > 2", {"1 never-true"}},
      {"A.r <- user:a#b", {"1 suspicious-text"}},
  });
}

TEST(LintRules, SayWhichOfThemWereCutShort) {
  EXPECT_THAT(Audited("A.r <- B where n + 1 > n").lint({.allowance = {.steps = 100}}).unfinished,
              testing::ElementsAre(audit::Rule::never_true, audit::Rule::always_true));
}

}  // namespace
}  // namespace rtcheck::test
