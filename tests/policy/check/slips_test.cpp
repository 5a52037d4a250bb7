#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> warnings_in(const Policy& policy) {
  EXPECT_TRUE(policy);
  std::vector<std::string> texts;
  for (const Diagnostic& diagnostic : policy.diagnostics()) {
    texts.push_back(std::to_string(diagnostic.line) + ": " + diagnostic.message + "; " +
                    diagnostic.hint);
  }
  return texts;
}

Policy parsed(const std::string& text) { return Policy::parse({{.name = "f", .text = text}}); }

void expect_warnings(const std::vector<std::pair<std::string, std::string>>& slips) {
  for (const auto& [text, warning] : slips) {
    EXPECT_THAT(warnings_in(parsed(text)), ElementsAre(HasSubstr(warning))) << text;
  }
}

void expect_quiet(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    EXPECT_THAT(warnings_in(parsed(text)), IsEmpty()) << text;
  }
}

TEST(Slips, ASignCutsAnIdOff) {
  expect_warnings({{"A.r <- user:idp|abc123", R"(write "user:idp|abc123")"},
                   {"A.r <- user:samlp|acme|ann", "`|` cuts this name off after `user:samlp`"},
                   {"A.r <- auth0|abc123", R"(write "auth0|abc123")"},
                   {R"(A.r <- "group:eng"#member)", "a comment starts directly after"},
                   {"A.r <- org:at&t", "`&` cuts this name off after `org:at`"},
                   {"role s\nA.r <- group:idp|eng.s", R"(write "group:idp|eng")"}});
  expect_quiet({"A.r <- Ann|Ben", "A.r <- user:ann|user:bo", "A.r <- user:ann | Bo",
                R"(A.r <- "user:idp|abc"|Bo)", "role s\nA.r <- user:ann|Org.s",
                "role s\nA.r <- group:g.s|Bo"});
}

TEST(Slips, ABanIsMisspelt) {
  const std::string rule = "Acme.pay <- * except Acme.suspended\n";
  expect_warnings(
      {{"Acme.pay <- * except Acne.suspended\nAcme.suspended <- Fay",
        "1: no statement defines `Acne.suspended`, and an exclusion depends on it; did you mean "
        "`Acme`?"},
       {"role suspended\nAcme.pay <- * except Acne.suspended", "did you mean `Acme`?"},
       {"Shop.pay <- * except Pollice.wanted\nPolice.wanted <- Fay", "did you mean `Police`?"},
       {"A.r <- * except eng.member\ngroup:eng.member <- Fay", "did you mean `group:eng`?"},
       {rule + "Acme.staff <- Fay\nAcme.suspended <- Acne.staff", "3: no statement defines `Acne"},
       {"doc:?d.r <- * except ?d.out\ndco:a.out <- Fay\ndco:b.out <- Fay", "did you mean `doc:a`?"},
       {"doc:?d.r <- * except ?d.out\ndoc:a.out <- group:saels.member\ngroup:sales.member <- Fay",
        "2: no statement defines `group:saels.member`"},
       {rule + "Acne.suspended <- Fay", "2: no statement reads `Acne.suspended`"},
       {rule + "role suspended\nAcme.suspendid <- Fay\nAcme.suspendid <- Gil",
        "3: no statement reads `suspendid`, but an exclusion depends on `suspended`"},
       {rule + "Acme.suspended <- Hr.fired\nHr.fired <- Fay\nHr.fried <- Gil",
        "4: no statement reads `fried`"}});
  expect_quiet(
      {"doc:1001.r <- * except doc:1001.blocked\ndoc:1002.blocked <- Fay",
       "A.r <- * except (team:red1.out | team:red2.out)\nteam:red1.out <- Fay",
       "doc:?d.r <- * except ?d.blocked\ndoc:plan.blocked <- Fay\ndoc:plans.blocked <- Gil",
       "A.r <- * except (c:iran.from | g:east.from)\nc:iraq.from <- Fay\ng:west.from <- Fay",
       "A.r <- g:all.member except g:dan.member\ng:dan.member <- Fay\ng:don.member <- Gil",
       "role suspended, admin\norg:?o.use <- * except ?o.suspended\norg:?o.suspend <- ?o.admin",
       "role muted, admin\nA.talk <- * except A.muted\nA.mute <- A.admin",
       "role out\nA.r <- * except A.out\nA.oot <- Fay  # rtcheck: allow unused-role",
       "role blocked\nA.unblocked <- * except A.blocked",
       "A.request <- * except A.approver\nA.approver <- Fay\nA.approve <- Gil",
       "role blocked, locked\nA.r <- * except A.blocked\nA.locked <- Fay",
       "Acme.r <- Acne.staff\nAcme.staff <- Fay"});
}

TEST(Slips, AChangeInPlaceIsCheckedToo) {
  const Policy policy = parsed(
      "Acme.pay <- * except Acme.suspended\nAcme.suspended <- Acme.staff\nAcme.staff <- Fay");
  const auto after = [&](const PlainStatement& added) {
    return warnings_in(policy.changed({.add = {added}}));
  };
  EXPECT_THAT(after({"Acme", "suspendid", "Gil"}), ElementsAre(HasSubstr("`suspendid`")));
  EXPECT_THAT(after({"Acne", "suspended", "Gil"}), ElementsAre(HasSubstr("`Acne.suspended`")));
  EXPECT_THAT(after({"Acme", "suspended", "Acne", "staff"}),
              ElementsAre(HasSubstr("`Acne.staff`")));
  EXPECT_THAT(after({"Acme", "suspended", "Gil"}), IsEmpty());
}

TEST(Slips, AnAttributeHasNoEffect) {
  const std::string rule = "A.pay <- * except A.flagged(level >= 3)\n";
  const std::string lab = "Lab.submit(cores > 0) <- Lab.user.agent\nLab.user <- Ann\n";
  expect_warnings(
      {{rule + R"(A.flagged(level: "5") <- Fay)", "2: `level` is of type string here, and f:1"},
       {rule + "A.flagged(level: 5) <- Fay\nA.flagged(levl: 5) <- Gil",
        "3: this sets `levl`, but an exclusion depends on the attribute `level`"},
       {rule + "role flagged(level)\nA.flagged(severity: 5) <- Gil", "this sets `severity`"},
       {rule + "A.flagged(level: ?l) <- Hr.flag(score: ?l)\n" + R"(Hr.flag(score: "5") <- Fay)",
        "3: `score` is of type string here, and f:1"},
       {lab + "Ann.agent(cores: 8) <- Bot", "3: no statement tests the attribute `cores`"}});
  expect_quiet({rule + R"(A.flagged(level: 5, reason: "late") <- Fay)",
                rule + "A.flagged(level: 5) <- Fay\n" + R"(B.flagged(level: "high") <- Gil)",
                lab + "Ann.agent(cores <= 8) <- Bot", lab + "Ann.agent(since: 2020) <- Bot",
                lab + "role agent(cores)\nAnn.agent(cores: 8) <- Bot",
                "A.r <- A.agent(cores >= cores)\nA.agent(cores: 8) <- Bot"});
}

TEST(Slips, ARangeIsComparedAsText) {
  const std::string warning = "is compared as text";
  expect_warnings(
      {{R"(N.r <- * where not address in ["10.0.0.0/24", "10.0.1.1"])", warning},
       {R"(N.r <- * where not address in N.out; N.out <- "10.0.0.0/24")", warning},
       {R"(N.r <- * where address != "2001:db8::/32")", warning},
       {R"(N.r <- * except N.out; N.out <- * where address = "10.0.0.0/8")", warning},
       {R"(param a: string; param out: list = ["10.0.0.0/8"]; N.r <- * where not out contains a)",
        warning},
       {R"(param a: string; N.r <- * except N.out(net: a); N.out(net: "10.0.0.0/8") <- *)",
        warning}});
  expect_quiet({R"(N.r <- * where resource.cidr != "0.0.0.0/0")",
                R"(N.r <- * where subnet in ["10.0.0.0/24"])",
                R"(N.r <- * where not address in ["10.0.0.1", "docs/24", "1.2/3"])"});
}

TEST(Slips, ATimeIsNotInSeconds) {
  expect_warnings(
      {{"A.r <- B where now < 1700000000000", "in milliseconds, but `now` counts seconds"},
       {"A.r <- B where 1700000000000000 > now + 60", "write 1700000000,"},
       {"A.r <- A.guest(until > now)\nA.guest(until: 1700000000000) <- B", "2: 1700000000000"},
       {"A.r <- A.guest(until: ?t) where now < ?t + 60\nA.guest(until: 1700000000000) <- B", "2: "},
       {"A.r <- A.s(t > now)\nA.s(t: ?t) <- A.u(v: ?t)\nA.u(v: 1700000000000) <- B", "3: "},
       {"param end: int = 1700000000000000000\nA.r <- B where now < end", "nanoseconds"}});
  expect_quiet({"A.r <- B where now < 1700000000", "A.r <- B where now * 1000 < 1700000000000",
                "A.r <- B where now < 9999999999999 and now < 9223372036854775807",
                "A.r <- B where now > 0 and bytes < 1700000000000",
                "A.r <- A.s(ms > 1000 * now)\nA.s(ms: 1700000000000) <- B"});
}

TEST(Slips, ADeclaredListIsNoRole) {
  const std::vector<ListItem> suspended{"suspended"};
  for (const Asked::By by : both_ways) {
    const Asked asked(R"(A.r <- * where not "suspended" in subject.tags
                         A.s <- ?x where ?x in subject.tags
                         A.t <- * where "suspended" in "subject".tags
                         param subject.tags: list; role tags)",
                      by);
    EXPECT_EQ(asked("A.r", "B", {{"subject.tags", suspended}}), Verdict::deny);
    EXPECT_EQ(asked("A.r", "B", {{"subject.tags", std::vector<ListItem>{"new"}}}), Verdict::permit);
    EXPECT_EQ(asked("A.r", "B"), Verdict::conditional);
    EXPECT_EQ(asked("A.s", "suspended", {{"subject.tags", suspended}}), Verdict::permit);
    EXPECT_EQ(asked("A.s", "B", {{"subject.tags", suspended}}), Verdict::deny);
    EXPECT_EQ(asked("A.t", "B", {{"subject.tags", suspended}}), Verdict::deny);
  }
  expect_warnings({{"param resource.owner: string; role owner\nA.r <- * except resource.owner",
                    "2: `resource.owner` is read as a role here"}});
}

TEST(Slips, AnItemOfAnotherTypeIsAnErrorOnlyWhereItWouldGrant) {
  const Policy policy = parsed(R"(param ports: list
      Net.open <- * where not (some ?p: ports contains ?p and ?p < 1024)
      Net.low <- * where some ?p: ports contains ?p and ?p < 1024
      Net.other <- * except Net.low
      Net.linked <- Net.other
      Lab.open <- * where not ports contains 22
      Lab.both <- * where not (some ?p: ports contains ?p and ?p < 1024)
                      and not (some ?s: ports contains ?s and ?s like "x*"))");
  const auto ask = [&](const char* owner, const char* role, const std::vector<ListItem>& ports) {
    return policy.decide({.owner = owner, .role = role, .member = "B", .with = {{"ports", ports}}});
  };
  for (const char* role : {"open", "other", "linked"}) {
    EXPECT_EQ(ask("Net", role, {8080}).verdict, Verdict::permit);
    EXPECT_EQ(ask("Net", role, {22}).verdict, Verdict::deny);
    const Answer mixed = ask("Net", role, {8080, "22"});
    ASSERT_EQ(mixed.verdict, Verdict::error);
    EXPECT_THAT(mixed.diagnostics[0].message, HasSubstr("item 2 of `ports` is of type string"));
  }
  EXPECT_EQ(ask("Net", "low", {22, "x"}).verdict, Verdict::permit);
  EXPECT_EQ(ask("Lab", "open", {80, "x"}).verdict, Verdict::permit);
  EXPECT_EQ(ask("Lab", "both", {8080, "y"}).verdict, Verdict::permit);
  EXPECT_EQ(ask("Lab", "both", {true}).verdict, Verdict::error);
  EXPECT_TRUE(
      policy.members({.owner = "Net", .role = "open", .with = {{"ports", Text{R"(["22"])"}}}})
          .has_error);
}

}  // namespace
}  // namespace rtcheck::test
