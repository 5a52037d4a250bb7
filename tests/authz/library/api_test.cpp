#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "rtcheck/rtcheck.h"
#include "rtcheck/rtcheck.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

Policy parsed_policy(std::string text) {
  return Policy::parse({{.name = "inline", .text = std::move(text)}});
}

static_assert(!std::is_convertible_v<Answer, bool> && !std::is_constructible_v<Value, double>);

TEST(Api, AnAnswerIsTrueForAPermitAlone) {
  EXPECT_FALSE(Answer{});
  for (const Verdict verdict :
       {Verdict::error, Verdict::permit, Verdict::deny, Verdict::conditional, Verdict::unknown}) {
    EXPECT_EQ(static_cast<bool>(Answer{.verdict = verdict}), verdict == Verdict::permit);
  }
}

TEST(Api, APolicyWithAnErrorDecidesNothing) {
  for (const Policy& policy : {parsed_policy("A.r <- Ann\nA.s <- ?x"),
                               Policy::load({"no/such/file.rt"}), Policy::load({})}) {
    EXPECT_FALSE(policy);
    EXPECT_EQ(policy.diagnostics().size(), 1U);
    EXPECT_EQ(policy.decide({.owner = "A", .role = "r", .member = "Ann"}).verdict, Verdict::error);
  }
}

TEST(Api, NamesAreNeverReadAsPolicyText) {
  const Policy policy = parsed_policy(R"rt(A.r <- Ann; "A.r <- * #"."x(y)" <- "\u0000")rt");
  EXPECT_FALSE(policy.decide({.owner = "A", .role = "r", .member = "*"}));
  EXPECT_FALSE(policy.decide({.owner = "A", .role = "r", .member = "\"Ann\""}));
  EXPECT_FALSE(policy.decide({.owner = "A", .role = "r ", .member = "Ann"}));
  EXPECT_FALSE(policy.decide({.owner = "A", .role = "r", .member = std::string("Ann\0", 4)}));
  EXPECT_TRUE(
      policy.decide({.owner = "A.r <- * #", .role = "x(y)", .member = std::string(1, '\0')}));
}

TEST(Api, ABadValueIsAnErrorEvenWhereItIsNotNeeded) {
  const Policy policy =
      parsed_policy("A.r <- *; A.s <- * where n > 0 and s = \"x\" and b and l contains 1");
  for (const auto& [name, value] :
       std::vector<std::pair<std::string, Value>>{{"n", "5"},
                                                  {"n", true},
                                                  {"n", Text{"1.5"}},
                                                  {"n", Text{"007"}},
                                                  {"n", Text{""}},
                                                  {"n", Text{"-"}},
                                                  {"n", BigInteger{repeated("9", 100'001)}},
                                                  {"s", 5},
                                                  {"s", "\xFF"},
                                                  {"b", 1},
                                                  {"b", Text{"yes"}},
                                                  {"l", "[]"},
                                                  {"l", Text{"[1.5]"}},
                                                  {"l", Text{"a,b"}}}) {
    EXPECT_EQ(policy.decide({.owner = "A", .role = "r", .member = "Ann", .with = {{name, value}}})
                  .verdict,
              Verdict::error)
        << name;
  }
  EXPECT_EQ(policy.decide({.owner = "A", .role = "r", .member = "\xFF"}).verdict, Verdict::error);
  EXPECT_EQ(policy.decide({.owner = "A", .role = "r", .member = "Ann"}, {.bound = 30}).verdict,
            Verdict::error);
}

TEST(Api, AnUnusedParameterIsAWarning) {
  const Answer answer =
      parsed_policy("A.r <- * where amount > 0")
          .decide({.owner = "A", .role = "r", .member = "Ann", .with = {{"amuont", 5}}});
  EXPECT_EQ(answer.verdict, Verdict::conditional);
  ASSERT_EQ(answer.diagnostics.size(), 1U);
  EXPECT_EQ(to_string(answer.diagnostics[0]),
            "rtcheck: warning: the policy never uses the parameter `amuont`\n  hint: did you mean "
            "`amount`?\n");
}

TEST(Api, NoValueOutlivesItsRequest) {
  const Policy policy = parsed_policy("param n: int; param m: int = 0; A.r <- * where n > m");
  EXPECT_FALSE(policy.decide({.owner = "A", .role = "r", .with = {{"n", 1}, {"m", 1}}}));
  EXPECT_TRUE(policy.decide({.owner = "A", .role = "r", .with = {{"n", 1}}}));
  EXPECT_EQ(policy.decide({.owner = "A", .role = "r"}).verdict, Verdict::conditional);
}

TEST(Api, NoRoleOutlivesItsRequest) {
  const Policy policy = parsed_policy("A.r <- Ann; A.s <- Ben");
  for (const std::string role : {"r", "x", "r", "r", "s", "", "x", "x", "r"}) {
    EXPECT_EQ(policy.decide({.owner = "A", .role = role, .member = "Ann"}).verdict,
              role == "r" ? Verdict::permit : Verdict::deny);
  }
}

TEST(Api, OnlyAFileThatDeclaresAParameterMustDeclareAll) {
  const Source declaring{.name = "a", .text = "param n: int; A.r <- * where n > 0"};
  EXPECT_TRUE(Policy::parse({declaring, {.name = "b", .text = "A.s <- * where m > n"}}));
  EXPECT_FALSE(
      Policy::parse({declaring, {.name = "b", .text = "param k: int; A.s <- * where m > n"}}));
  EXPECT_FALSE(Policy::parse({declaring, {.name = "b", .text = "A.s <- * where n = \"x\""}}));
}

TEST(Api, ThreadsShareOnePolicy) {
  const Policy policy =
      parsed_policy("A.r <- user:* where some ?k, ?j: n = 6?k + 9?j and this != name");
  std::atomic<int> right = 0;
  const auto work = [&](int thread) {
    for (int n = 0; n < 150; ++n) {
      const std::string member = "user:" + std::to_string((thread * 1000) + n);
      const Answer answer = policy.decide({.owner = "A",
                                           .role = "r",
                                           .member = member,
                                           .with = {{"n", n}, {"name", "x" + member}}});
      right += answer.verdict == (n % 3 == 0 ? Verdict::permit : Verdict::deny) ? 1 : 0;
    }
  };
  {
    const std::array threads{std::jthread(work, 0), std::jthread(work, 1), std::jthread(work, 2),
                             std::jthread(work, 3)};
  }
  EXPECT_EQ(right, 600);
}

TEST(Api, AnInterruptedRequestLeavesNothingBehind) {
  const Policy policy =
      parsed_policy("A.r <- * except A.n(v: 90); A.n(v: 0) <- Ann; A.n(v: ?v + 1) <- A.n(v: ?v)");
  for (std::uint64_t budget = 1; budget < 400; budget += 19) {
    EXPECT_EQ(
        policy.decide({.owner = "A", .role = "r", .member = "Ann"}, {.budget = budget}).verdict,
        Verdict::unknown);
    EXPECT_EQ(policy.decide({.owner = "A", .role = "r", .member = "Ann"}).verdict, Verdict::deny);
  }
}

class CApi : public testing::Test {
 protected:
  using CAnswer = std::unique_ptr<rtcheck_answer, decltype(&rtcheck_answer_free)>;
  CAnswer decide() { return {rtcheck_decide(policy.get(), request.get()), rtcheck_answer_free}; }

  std::string text =
      "param s: string = \"x\"; param n: int; param b: bool\nA.r <- Ann where n > 1 and b and s = "
      "\"x\"";
  std::unique_ptr<rtcheck_policy, decltype(&rtcheck_policy_free)> policy{
      rtcheck_policy_parse("c", text.data(), text.size()), rtcheck_policy_free};
  std::unique_ptr<rtcheck_request, decltype(&rtcheck_request_free)> request{
      rtcheck_request_new("A", "r", "Ann"), rtcheck_request_free};
};

TEST_F(CApi, GivesEveryVerdict) {
  rtcheck_request_set_bool(request.get(), "b", true);
  const CAnswer partial = decide();
  EXPECT_EQ(rtcheck_answer_verdict(partial.get()), RTCHECK_CONDITIONAL);
  EXPECT_FALSE(rtcheck_answer_permits(partial.get()));
  EXPECT_STREQ(rtcheck_answer_missing(partial.get(), 0), "n");
  EXPECT_EQ(rtcheck_answer_missing(partial.get(), 1), nullptr);
  EXPECT_STREQ(rtcheck_answer_condition(partial.get()), "n >= 2");

  rtcheck_request_set_int(request.get(), "n", 1);
  EXPECT_EQ(rtcheck_answer_verdict(decide().get()), RTCHECK_DENY);
  rtcheck_request_set_text(request.get(), "n", "many");
  EXPECT_THAT(rtcheck_answer_diagnostics(decide().get()), testing::HasSubstr("not a valid int"));
  rtcheck_request_set_text(request.get(), "n", "99999999999999999999");
  rtcheck_request_set_explain(request.get(), true);
  EXPECT_THAT(rtcheck_answer_explanation(decide().get()), testing::HasSubstr("by c:2:"));
  rtcheck_request_set_budget(request.get(), 1);
  EXPECT_STREQ(rtcheck_answer_cause(decide().get()), "budget");
}

TEST_F(CApi, AChangeIsAppliedWholeOrNotAtAll) {
  const std::unique_ptr<rtcheck_change, decltype(&rtcheck_change_free)> change{rtcheck_change_new(),
                                                                               rtcheck_change_free};
  rtcheck_change_add(change.get(), "A", "r", "B", "s");
  rtcheck_change_add(change.get(), "B", "s", "Ann", nullptr);
  policy.reset(rtcheck_policy_changed(policy.get(), change.get()));
  EXPECT_TRUE(rtcheck_answer_permits(decide().get()));

  rtcheck_change_remove(change.get(), "B", "s", "Ben", nullptr);
  const decltype(policy) broken{rtcheck_policy_changed(policy.get(), change.get()),
                                rtcheck_policy_free};
  EXPECT_FALSE(rtcheck_policy_is_valid(broken.get()));
  EXPECT_THAT(rtcheck_policy_diagnostics(broken.get()),
              testing::HasSubstr("cannot remove `B.s <- Ben`"));

  rtcheck_change_remove(change.get(), "B", "s", nullptr, nullptr);
  EXPECT_EQ(rtcheck_policy_changed(policy.get(), change.get()), nullptr);
}

TEST_F(CApi, NullNeverLeadsToAPermit) {
  rtcheck_request_set_bool(request.get(), "b", true);
  rtcheck_request_set_int(request.get(), "n", 2);
  ASSERT_TRUE(rtcheck_answer_permits(decide().get()));
  rtcheck_request_set_string(request.get(), "s", nullptr);
  EXPECT_EQ(rtcheck_answer_verdict(decide().get()), RTCHECK_ERROR);
  EXPECT_FALSE(rtcheck_answer_permits(rtcheck_decide(nullptr, nullptr)));
  EXPECT_FALSE(rtcheck_policy_is_valid(rtcheck_policy_parse("c", nullptr, 0)));
  EXPECT_EQ(rtcheck_request_new("A", "r", nullptr), nullptr);
}

}  // namespace
}  // namespace rtcheck::test
