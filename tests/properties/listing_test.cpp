#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "tests/naive/print.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

using Names = std::vector<std::string>;

Names permitted_by_pages(const Policy& policy, Search search) {
  Names names;
  for (bool has_more = true; has_more;) {
    const Listing listing = policy.list(search, {.budget = quick_budget});
    for (const auto& [name, verdict] : listing.entries) {
      if (verdict == Verdict::permit) {
        names.push_back(name);
      }
    }
    has_more = listing.has_more;
    search.after = listing.after;
  }
  return names;
}

RC_GTEST_PROP(Listing, HasWhatTheModelHasForEachName, ()) {
  const Scenario scenario = Scenario::draw();
  const Policy policy =
      Policy::parse({{.name = "f", .text = scenario.text + "Z.named <- A | B | u:1"}});
  for (Probe probe : draw_probes(scenario, 3)) {
    probe.n.reset();
    const Request request{.owner = naive::principal_name(probe.owner),
                          .role = naive::role_name(probe.role),
                          .member = probe.member_text(),
                          .with = request_values(scenario.parameters)};
    for (const auto& [open, part] : {std::pair{Search::Open::member, &Probe::member},
                                     {Search::Open::owner, &Probe::owner},
                                     {Search::Open::role, &Probe::role}}) {
      const Names found = permitted_by_pages(
          policy, {.open = open, .request = request, .limit = 1 + draw_below(3)});
      RC_ASSERT(std::ranges::adjacent_find(found, std::greater_equal()) == found.end());
      for (int i = 0; i < naive::named_principals; ++i) {
        Probe other = probe;
        other.*part = i;
        const std::string name =
            open == Search::Open::role ? naive::role_name(i) : naive::principal_name(i);
        const bool is_listed = std::ranges::binary_search(found, name);
        if (is_listed != (other.truth_in(scenario.model) == Verdict::permit)) {
          std::ignore = answer_or_discard(Asked(scenario.text), other, request.with);
          RC_FAIL(other.role_text() + ' ' + other.member_text());
        }
      }
    }
  }
}

TEST(Listing, TriesTheNamesOfValuesButNoPatternNorWhatWasRemoved) {
  const Policy policy =
      Policy::parse({{.name = "f",
                      .text = "param guests: list = [\"u:default\"]\nA.r <- u:*\nB.s <- "
                              "u:gone\nB.s(boss: \"u:boss\") <- Z where guests contains this"}})
          .changed({.add = {{.owner = "B", .role = "s", .member = "u:new"}},
                    .remove = {{.owner = "B", .role = "s", .member = "u:gone"}}});
  EXPECT_EQ(permitted_by_pages(
                policy, {.request = {.owner = "A",
                                     .role = "r",
                                     .with = {{"guests", std::vector<ListItem>{"u:given"}}}}}),
            (Names{"u:boss", "u:default", "u:given", "u:new"}));
  EXPECT_TRUE(policy.has({.owner = "B", .role = "s", .member = "u:new"}));
  EXPECT_FALSE(policy.has({.owner = "B", .role = "s", .member = "u:gone"}));
}

TEST(Listing, GoesOnFromItsLastPermitOrFromADecisionThatWasCutShort) {
  const Policy policy = Policy::parse({{.name = "f", .text = "A.r <- B | D\nA.s <- C"}});
  EXPECT_EQ(policy.list({.request = {.owner = "A", .role = "r"}, .limit = 1}).after, "B");

  const Policy endless =
      Policy::parse({{.name = "f",
                      .text = "A.n(v: 2) <- B\nA.r <- A | A.n(v: 1)\nA.n(v: (?v * ?v + ?w) % "
                              "1000000000039) <- A.n(v: ?v) & A.n(v: ?w)"}});
  const Listing cut =
      endless.list({.request = {.owner = "A", .role = "r"}},
                   {.budget = default_budget * 100,
                    .deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2)});
  EXPECT_TRUE(cut.has_more);
  EXPECT_EQ(cut.entries.size(), 1);
  EXPECT_EQ(cut.after, "A");
  // Not even the first name of a page is passed over.
  const Listing stuck =
      endless.list({.request = {.owner = "A", .role = "r"}, .after = "A"},
                   {.budget = default_budget * 100,
                    .deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(50)});
  EXPECT_TRUE(stuck.has_more);
  EXPECT_TRUE(stuck.entries.empty());
  EXPECT_EQ(stuck.after, "A");
}

TEST(Listing, WildcardsAreThoseOfTheMembers) {
  const Policy policy = Policy::parse(
      {{.name = "f", .text = "A.r <- (user:* | Bo) except A.out\nA.out <- user:eve | Mal"}});
  const Search search{.request = {.owner = "A", .role = "r"}};
  const Memberships found = policy.wildcards(search);
  ASSERT_EQ(found.entries.size(), 1);
  EXPECT_TRUE(found.is_complete);
  EXPECT_EQ(found.entries[0].answer.verdict, Verdict::permit);
  const Wildcard wildcard = found.entries[0].wildcard.value_or(Wildcard{});
  EXPECT_EQ(wildcard.like, std::vector<std::string>{"user:*"});
  EXPECT_EQ(wildcard.except, std::vector<std::string>{"user:eve"});

  const Memberships late = policy.wildcards(search, {.deadline = std::chrono::steady_clock::now()});
  EXPECT_TRUE(late.entries.empty());
  EXPECT_FALSE(late.is_complete);
  const Memberships closed = policy.wildcards({.request = {.owner = "A", .role = "out"}});
  EXPECT_TRUE(closed.entries.empty());
  EXPECT_TRUE(closed.is_complete);
}

TEST(Listing, SaysWhenItIsCutShortOrInError) {
  const Policy policy = Policy::parse({{.name = "f", .text = "A.r <- * where n > 0\nB.r <- C"}});
  const Search search{.request = {.owner = "A", .role = "r"}};
  const Listing late = policy.list(search, {.deadline = std::chrono::steady_clock::now()});
  EXPECT_TRUE(late.has_more);
  EXPECT_TRUE(late.entries.empty());
  EXPECT_EQ(late.after, std::nullopt);
  EXPECT_EQ(policy.list(search).entries.at(2).verdict, Verdict::conditional);
  EXPECT_TRUE(
      policy.list({.request = {.owner = "A", .role = "r", .with = {{"n", true}}}}).has_error);
  EXPECT_TRUE(Policy::parse({{.name = "f", .text = "A.r <-"}}).list(search).has_error);
}

}  // namespace
}  // namespace rtcheck::test
