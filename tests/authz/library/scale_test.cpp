#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/support/asking.hpp"

// Cost is counted in steps, which do not depend on the machine.
namespace rtcheck::test {
namespace {

/// The pattern for each `{0}` below the count, with `{1}` one more.
std::string numbered(std::string_view pattern, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    text += fmt::format(fmt::runtime(pattern), i, i + 1) + '\n';
  }
  return text;
}

std::uint64_t steps_along(const std::string& start, std::string_view link, std::string_view end,
                          int length) {
  const Asked ask(start + '\n' + numbered(link, length) + fmt::format(fmt::runtime(end), length));
  const Answer granted = ask.answer("P0.r", "Ann");
  const Answer refused = ask.answer("P0.r", "Ben");
  EXPECT_EQ(granted.verdict, Verdict::permit) << link;
  EXPECT_EQ(refused.verdict, Verdict::deny) << link;
  return granted.steps + refused.steps;
}

TEST(LongChain, OfTwoHundredThousandIsAnsweredInLinearSteps) {
  const auto steps = [](int length) {
    return steps_along("", "P{0}.r <- P{1}.r", "P{0}.r <- Ann", length);
  };
  EXPECT_LE(steps(200'000), 11 * steps(20'000));
}

TEST(Scale, ChainsOfEveryKindTakeLinearSteps) {
  const std::vector<std::array<std::string, 3>> kinds{
      {"P0.r <- P0 | P0.r.next", "P{0}.next <- P{1}", "P{0}.next <- Ann"},
      {"P0.r(left: 1_000_000) <- P0; P0.r(left: ?n - 1) <- P0.r(left: ?n).next",
       "P{0}.next <- P{1}", "P{0}.next <- Ann"},
      {"role ban", "P{0}.r <- P{1}.r except P{0}.ban", "P{0}.r <- Ann"},
      {"", "P{0}.r <- * except P{1}.r", "P{0}.r <- Ann"},
      {"", "P{0}.r <- P{1}.r; P{1}.r <- P{0}.r", "P{0}.r <- Ann"}};
  for (const auto& [start, link, end] : kinds) {
    EXPECT_LE(steps_along(start, link, end, 4000), 11 * steps_along(start, link, end, 400)) << link;
  }
}

// Each link also reads the first in vain, so they stay one cycle while a round settles one more.
TEST(Scale, ACycleThroughExclusionTakesAsManyRoundsAsItNeeds) {
  const Asked ask("role nobody; P12.r <- Ann\n" +
                  numbered("P{0}.r <- ((* except P0.r) & Z.nobody) | (* except P{1}.r)", 12));
  for (const bool textbook : {false, true}) {
    EXPECT_EQ(ask("P0.r", "Ann", {}, {.textbook = textbook}), Verdict::permit);
    EXPECT_EQ(ask("P0.r", "Ben", {}, {.textbook = textbook}), Verdict::deny);
  }
}

TEST(Scale, UnrelatedStatementsCostNoSteps) {
  const std::string policy =
      "doc:?d.view <- ?d.parent.view; doc:a.parent <- dir:x; dir:x.view <- G.member; G.member <- "
      "Ann\n";
  const Asked small(policy);
  const Asked large(policy + numbered("doc:{0}.parent <- dir:{1}; dir:{0}.view <- G{0}.member; "
                                      "G.member <- U{0}; ?d.view <- V{0}",
                                      2000));
  for (const char* member : {"Ann", "Ben"}) {
    EXPECT_EQ(large.answer("doc:a.view", member).steps, small.answer("doc:a.view", member).steps);
  }
}

TEST(Scale, ASearchStartsFromItsSmallerSide) {
  for (const char* crowd : {"Staff.member <- U{0}", "G{0}.member <- Ann; G{0}.member <- Ben",
                            "Staff.member <- G{0}.member", "doc:{0}.use <- Devs.member",
                            "Org.team <- G{0}; G{0}.member <- U{0}"}) {
    const auto steps = [&](int size) {
      const Asked ask(
          "Org.any <- Org.team.member; Org.team <- Devs; Wiki.use <- Staff.member\n"
          "Staff.member <- Devs.member; Devs.member <- Ann\n" +
          numbered(crowd, size));
      std::uint64_t total = 0;
      for (const char* role : {"Wiki.use", "Org.any"}) {
        for (const auto& [member, verdict] :
             {std::pair("Ann", Verdict::permit), {"Ben", Verdict::deny}}) {
          const Answer answer = ask.answer(role, member);
          EXPECT_EQ(answer.verdict, verdict) << crowd;
          total += answer.steps;
        }
      }
      return total;
    };
    EXPECT_EQ(steps(5000), steps(500)) << crowd;
  }
}

TEST(Scale, LargeNumbersAndPolynomialsAreChargedBySize) {
  const auto steps = [](const std::string& value) {
    const Asked ask(
        numbered("A.n(v: {0}) <- Ann", 50) +
        "A.any(v: _) <- Ann; A.r <- A.w(i: ?i) where ?i < 0\n" +
        "A.w(i: ?i) <- A.any(v: ?a) & A.any(v: ?z) & A.n(v: ?i) where ?a > 0 and ?z = " + value);
    return ask.answer("A.r", "Ann").steps;
  };
  EXPECT_GT(steps("?a + ?i + 10^10000"), steps("?a + ?i + 10") + 25'000);
  EXPECT_GT(steps("(?a + 1)^20"), steps("?a + 1") + 5'000);
}

TEST(Scale, ThresholdsAreCountedAndSumsAreFlat) {
  const Asked ask("A.r <- 30 of A.judge.likes; A.sum <- * where n" + repeated(" + n", 9999) +
                  " = 20_000\n" + numbered("A.judge <- J{0}", 60) +
                  numbered("J{1}.likes <- Ann | Ben", 29) + "J0.likes <- Ann");
  EXPECT_EQ(ask("A.r", "Ann", {}, {.budget = 10'000}), Verdict::permit);
  EXPECT_EQ(ask("A.r", "Ben", {}, {.budget = 10'000}), Verdict::deny);
  EXPECT_EQ(ask("A.sum", "Ann", {{"n", 2}}), Verdict::permit);
}

}  // namespace
}  // namespace rtcheck::test
