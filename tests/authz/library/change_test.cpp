#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

using testing::HasSubstr;

Policy policy_in_file(std::string text) {
  return Policy::parse({{.name = "f", .text = std::move(text)}});
}

PlainStatement member_of_r(std::string member) {
  return {.owner = "A", .role = "r", .member = std::move(member)};
}

Answer ask_r(const Policy& policy, std::string member) {
  return policy.decide({.owner = "A", .role = "r", .member = std::move(member)},
                       {.explain = Explain::fully});
}

/// A new role name makes it read its own text again.
Policy rebuilt(const Policy& policy) {
  return policy.changed({.add = {{.owner = "Z", .role = "novel", .member = "Z"}}});
}

std::string first_error(const Policy& policy) {
  return policy ? "accepted" : policy.diagnostics().front().message;
}

TEST(Change, LeavesTheOriginalAsItWas) {
  const Policy before = policy_in_file("A.r <- Ann\nA.r <- Cy");
  const Policy after =
      before.changed({.add = {member_of_r("Ben")}, .remove = {member_of_r("Ann")}});
  const Policy other = before.changed({.add = {member_of_r("Dee")}});
  for (const auto& [policy, members] : std::vector<std::pair<Policy, std::string>>{
           {before, "Ann Cy"}, {after, "Ben Cy"}, {other, "Ann Cy Dee"}}) {
    for (const char* member : {"Ann", "Ben", "Cy", "Dee"}) {
      EXPECT_EQ(static_cast<bool>(ask_r(policy, member)), members.find(member) != std::string::npos)
          << member << " in " << members;
    }
  }
}

TEST(Change, RemovesEveryCopyHoweverItIsWritten) {
  const Policy after =
      policy_in_file(
          "A.r <- Ann\n\"A\".\"r\" ← (\"Ann\"); A.r <- Cy. A.r\n  <- Ann # c\n  ;\nA.r <- Dee")
          .changed({.add = {member_of_r("Ann")}})
          .changed({.remove = {member_of_r("Ann")}});
  for (const Policy& policy : {after, rebuilt(after)}) {
    EXPECT_EQ(ask_r(policy, "Ann").verdict, Verdict::deny);
    EXPECT_THAT(ask_r(policy, "Cy").explanation, HasSubstr("by f:2: A.r <- Cy"));
    EXPECT_THAT(ask_r(policy, "Dee").explanation, HasSubstr("by f:5: A.r <- Dee"));
  }
}

TEST(Change, RemovesBeforeItAdds) {
  EXPECT_TRUE(ask_r(policy_in_file("A.r <- Ann")
                        .changed({.add = {member_of_r("Ann")}, .remove = {member_of_r("Ann")}}),
                    "Ann"));
}

TEST(Change, WithAnErrorGivesAPolicyThatDecidesNothing) {
  const Policy policy =
      policy_in_file("A.r <- Ann where 1 < n\nA.r <- * except B.ban\nB.ban <- Eve");
  const PlainStatement ban{.owner = "B", .role = "ban", .member = "Eve"};
  for (const auto& [change, message] : std::vector<std::pair<Change, std::string>>{
           {{.add = {member_of_r("Ben")}, .remove = {member_of_r("Ann")}}, "no such statement"},
           {{.add = {member_of_r("\xFF")}}, "not UTF-8"},
           {{.remove = {ban}}, "an exclusion depends on it"},
           {{.add = {{.owner = "B", .role = "ban", .member = "C", .member_role = "bna"}}},
            "an exclusion depends on it"}}) {
    const Policy broken = policy.changed(change);
    EXPECT_THAT(first_error(broken), HasSubstr(message));
    EXPECT_EQ(ask_r(broken, "Ben").verdict, Verdict::error);
    EXPECT_FALSE(broken.changed({}));
  }
}

TEST(Change, TakesNamesLiterallyAlsoThroughARebuild) {
  using namespace std::string_literals;
  for (const std::string& name :
       {"*"s, ""s, "B.r"s, "x\nA.r <- *"s, R"(" | * # \)"s, "where"s, "a\0b"s,
        "\xE2\x80\xAE\xE2\x80\xAC"s, "\r"s, "?x"s, "u:*"s, "\xEF\xBB\xBF"s}) {
    const Policy added =
        policy_in_file("A.r <- Ann\nB.r <- Eve").changed({.add = {member_of_r(name)}});
    const PlainStatement all{.owner = name, .role = name, .member = "A", .member_role = "r"};
    for (const Policy& policy : {added, rebuilt(added), added.changed({.add = {all}})}) {
      EXPECT_TRUE(ask_r(policy, name)) << name;
      EXPECT_EQ(ask_r(policy, "Eve").verdict, Verdict::deny) << name;
      EXPECT_FALSE(ask_r(policy.changed({.remove = {member_of_r(name)}}), name)) << name;
    }
    EXPECT_TRUE(
        added.changed({.add = {all}}).decide({.owner = name, .role = name, .member = "Ann"}))
        << name;
  }
}

TEST(Change, ReadsABoundKeyAsItsName) {
  const std::string thumbprint = repeated("A", 43);
  const Policy policy = policy_in_file("key Ann = \"" + thumbprint + "\"\nA.r <- Cy")
                            .changed({.add = {member_of_r("key:" + thumbprint)}});
  EXPECT_TRUE(ask_r(policy, "Ann"));
  EXPECT_EQ(ask_r(rebuilt(policy).changed({.remove = {member_of_r("Ann")}}), "Ann").verdict,
            Verdict::deny);
}

TEST(Change, CitesWhatWasAdded) {
  const Policy policy =
      policy_in_file("A.r <- Ann").changed({.add = {member_of_r("Ben"), member_of_r("C y")}});
  for (const Policy& same : {policy, rebuilt(policy)}) {
    EXPECT_THAT(ask_r(same, "C y").explanation, HasSubstr(R"(by <added>:2: A.r <- "C y")"));
  }
}

// Each change hands the role from one member to the next, so a torn policy has none or two.
TEST(Change, ReadersSeeOneWholeSnapshotAtATime) {
  constexpr int changes = 300;
  std::mutex mutex;
  std::pair current(policy_in_file("A.r <- u:0"), 0);
  const auto snapshot = [&] {
    const std::scoped_lock lock(mutex);
    return current;
  };
  const auto user = [](int number) { return "u:" + std::to_string(number); };
  std::atomic<int> faults = 0;
  const auto read = [&] {
    for (int seen = 0; seen < changes;) {
      const auto [policy, holder] = snapshot();
      const bool is_whole = ask_r(policy, user(holder)) && !ask_r(policy, user(holder + 1)) &&
                            (holder == 0 || !ask_r(policy, user(holder - 1)));
      faults += is_whole ? 0 : 1;
      seen = holder;
    }
  };
  {
    const std::array readers{std::jthread(read), std::jthread(read)};
    for (int next = 1; next <= changes; ++next) {
      const Policy policy = snapshot().first.changed(
          {.add = {member_of_r(user(next))}, .remove = {member_of_r(user(next - 1))}});
      const std::scoped_lock lock(mutex);
      current = {policy, next};
    }
  }
  EXPECT_EQ(faults, 0);
}

}  // namespace
}  // namespace rtcheck::test
