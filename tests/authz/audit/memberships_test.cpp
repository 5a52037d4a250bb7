#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "authz/library/list/memberships.hpp"
#include "rtcheck/rtcheck.h"
#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

std::vector<std::string> holders_in(const std::string& text) {
  const Memberships listing =
      Policy::parse({{.name = "f", .text = text}}).members({.owner = "A", .role = "r"});
  EXPECT_TRUE(listing.is_complete);
  std::vector<std::string> lines;
  lines.reserve(listing.entries.size());
  for (const Membership& entry : listing.entries) {
    lines.push_back(authz::holders_text(entry.member, entry.wildcard) +
                    (entry.answer ? "" : " if " + entry.answer.condition));
  }
  return lines;
}

TEST(Members, DescribeWildcardsWithTheirExceptions) {
  using testing::ElementsAre;
  EXPECT_THAT(holders_in("A.r <- user:* except A.b\nA.b <- user:b | group:c"),
              ElementsAre("every user except user:b"));
  EXPECT_THAT(holders_in("A.r <- A.s & A.t\nA.s <- * except user:a\nA.t <- user:* | B"),
              ElementsAre("every user except user:a", "B"));
  EXPECT_THAT(holders_in("A.r <- * except (user:* except user:a)"),
              ElementsAre("everyone except every user", "user:a"));
  EXPECT_THAT(holders_in("A.r <- user:* | group:* | *"), ElementsAre("everyone"));
  EXPECT_THAT(holders_in("A.r <- * where this like \"*-bot\" and n > 1\nA.r <- \"a-bot\""),
              ElementsAre("everyone like \"*-bot\" except \"a-bot\" if n >= 2", "\"a-bot\""));
  EXPECT_THAT(holders_in("A.r <- * except x where this = boss"),
              ElementsAre("everyone except x if boss = this"));
}

TEST(Members, AreIncompleteIfOneIsUnknownOrTheListingIsStopped) {
  const Policy policy = Policy::parse({{.name = "f", .text = "A.r <- B except A.r\nA.s <- *"}});
  const Memberships undefined = policy.members({.owner = "A", .role = "r"});
  EXPECT_FALSE(undefined.is_complete);
  EXPECT_EQ(undefined.entries.at(0).answer.cause, Cause::undefined);
  const Options late{.deadline = std::chrono::steady_clock::now()};
  EXPECT_FALSE(policy.members({.owner = "A", .role = "s"}, late).is_complete);
  EXPECT_FALSE(policy.roles({.member = "B"}, late).is_complete);
  EXPECT_TRUE(Policy::parse({{.name = "f", .text = "A.r <-"}}).roles({.member = "B"}).has_error);
}

TEST(Members, FollowChanges) {
  const Policy policy = Policy::parse({{.name = "f", .text = "A.r <- A.s\nA.s <- B\nA.s <- C"}})
                            .changed({.add = {{.owner = "A", .role = "s", .member = "D"}},
                                      .remove = {{.owner = "A", .role = "s", .member = "B"}}});
  EXPECT_THAT(policy.members({.owner = "A", .role = "r"}).entries,
              testing::ElementsAre(testing::Field(&Membership::member, "C"),
                                   testing::Field(&Membership::member, "D")));
  EXPECT_EQ(policy.roles({.member = "D"}).entries.size(), 2);
  EXPECT_EQ(policy.roles({.role = "r", .member = "D"}).entries.size(), 1);
  EXPECT_TRUE(policy.roles({.member = "B"}).entries.empty());
}

TEST(Members, AreFoundWithoutTryingOtherNames) {
  std::string text = "?d.view <- ?d.viewer | ?d.parent.view\ndoc:0.parent <- folder:0\n";
  for (int i = 0; i < 100; ++i) {
    text += "folder:" + std::to_string(i) + ".viewer <- user:" + std::to_string(i) + '\n';
  }
  const Policy policy = Policy::parse({{.name = "f", .text = text}});
  std::vector<std::string> tried;
  for (const Search::Open open : {Search::Open::member, Search::Open::owner}) {
    std::ignore = policy.list(
        {.open = open,
         .request = {.owner = "doc:0", .role = "view", .member = "user:0"},
         .accepts = [&](std::string_view name) { return !tried.emplace_back(name).empty(); }});
  }
  EXPECT_THAT(tried, testing::UnorderedElementsAre("user:0", "folder:0", "doc:0"));
}

TEST(Members, HaveTheirConditionsAtACostThatFollowsEachOnesChain) {
  std::string text =
      "A.pay <- A.s(n >= amount)\nA.s(n: 9) <- Root\nA.s(n: ?n) <- A.s(n >= ?n).d(n: ?n)\n";
  for (int i = 0; i < 1000; ++i) {
    text += "Root.d(n: 5) <- user:" + std::to_string(i) + '\n';
  }
  EXPECT_EQ(Asked(text).answer("A.pay", "user:7", {}, {.budget = 2'000}).condition, "amount <= 5");
}

TEST(Members, EndAtATimeoutForC) {
  const std::string text = "A.r <- B where n > 0";
  rtcheck_policy* policy = rtcheck_policy_parse("f", text.c_str(), text.size());
  rtcheck_request* request = rtcheck_request_new("A", "r", "B");
  for (const std::uint32_t milliseconds : {0U, 1'000'000U}) {
    rtcheck_request_set_timeout(request, milliseconds);
    rtcheck_memberships* members = rtcheck_members(policy, request);
    rtcheck_answer* answer = rtcheck_decide(policy, request);
    EXPECT_EQ(rtcheck_memberships_is_complete(members), milliseconds > 0);
    EXPECT_EQ(rtcheck_answer_condition_is_exact(answer), milliseconds > 0);
    rtcheck_answer_free(answer);
    rtcheck_memberships_free(members);
  }
  rtcheck_request_free(request);
  rtcheck_policy_free(policy);
}

TEST(Members, AreListedForC) {
  const std::string text = "A.r <- user:* except user:b";
  rtcheck_policy* policy = rtcheck_policy_parse("f", text.c_str(), text.size());
  rtcheck_request* request = rtcheck_request_new("A", "r", "user:a");
  rtcheck_memberships* members = rtcheck_members(policy, request);
  rtcheck_memberships* roles = rtcheck_roles(policy, request);
  EXPECT_STREQ(
      rtcheck_memberships_json(members),
      R"({"verdict":"complete","complete":true,"members":[{"member":"user:*","verdict":"permit","like":["user:*"],"unlike":[],"except":["user:b"]}]})");
  EXPECT_STREQ(
      rtcheck_memberships_json(roles),
      R"({"verdict":"complete","complete":true,"roles":[{"owner":"A","role":"r","verdict":"permit"}]})");
  EXPECT_TRUE(rtcheck_memberships_is_complete(roles));
  EXPECT_FALSE(rtcheck_memberships_is_complete(rtcheck_members(nullptr, request)));
  rtcheck_memberships_free(members);
  rtcheck_memberships_free(roles);
  rtcheck_request_free(request);
  rtcheck_policy_free(policy);
}

}  // namespace
}  // namespace rtcheck::test
