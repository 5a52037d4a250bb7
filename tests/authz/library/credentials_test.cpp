#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "rtcheck/rtcheck.h"
#include "tests/support/asking.hpp"
#include "tests/support/issuer.hpp"

namespace rtcheck::test {
namespace {

using testing::HasSubstr;
using Tokens = std::vector<std::string>;

enum class Arrival : std::uint8_t { loaded, presented };

Policy holding(const Policy& policy, const Tokens& tokens) {
  Credentials credentials;
  for (const std::string& token : tokens) {
    credentials.texts.push_back({.name = "token", .text = token});
  }
  return policy.with_credentials(credentials);
}

std::string messages_of(const Answer& answer) {
  std::string text;
  for (const Diagnostic& diagnostic : answer.diagnostics) {
    text += diagnostic.message + '\n';
  }
  return text;
}

Request entry_of(std::string member, With with = {}, Tokens tokens = {}) {
  return {.owner = "Shop",
          .role = "enter",
          .member = std::move(member),
          .with = std::move(with),
          .credentials = std::move(tokens)};
}

/// The shop lets in the students of Uni.
class Shop : public testing::Test {
 protected:
  [[nodiscard]] Policy policy_with(const std::string& more = "") const {
    return Policy::parse(
        {{.name = "shop",
          .text = uni.named("Uni") + "role student\nShop.enter <- Uni.student\n" + more}});
  }

  Issuer uni;
  Issuer other;
};

TEST_F(Shop, ASearchWarnsOfALapsedCredentialThatItComesTo) {
  const Listing listing = holding(policy_with(), {uni.says("Uni.student <- Ann", {.expires = 9})})
                              .list({.open = Search::Open::member, .request = entry_of("")});
  EXPECT_THAT(listing.entries, testing::IsEmpty());
  ASSERT_EQ(listing.diagnostics.size(), 1U);
  EXPECT_THAT(listing.diagnostics[0].message, testing::HasSubstr("expired"));
}

// NOLINTNEXTLINE(misc-multiple-inheritance): GoogleTest asks for it
class Credential : public Shop, public testing::WithParamInterface<Arrival> {
 protected:
  static Answer ask(const Policy& policy, const Tokens& tokens, const std::string& member,
                    const With& with = {}, const Options& options = {}) {
    if (GetParam() == Arrival::presented) {
      return policy.decide(entry_of(member, with, tokens), options);
    }
    const Policy whole = holding(policy, tokens);
    Answer answer = whole.decide(entry_of(member, with), options);
    answer.diagnostics.insert(answer.diagnostics.end(), whole.diagnostics().begin(),
                              whole.diagnostics().end());
    return answer;
  }
};

INSTANTIATE_TEST_SUITE_P(Either, Credential, testing::Values(Arrival::loaded, Arrival::presented),
                         [](const auto& way) {
                           return way.param == Arrival::loaded ? "Loaded" : "Presented";
                         });

TEST_P(Credential, SpeaksForItsIssuerByEitherName) {
  const Policy policy = policy_with();
  const Tokens tokens{uni.says("Uni.student <- Ann\n" + uni.principal() + ".student <- Ben")};
  EXPECT_TRUE(ask(policy, tokens, "Ann"));
  EXPECT_TRUE(ask(policy, tokens, "Ben"));
  EXPECT_EQ(ask(policy, tokens, "Cy").verdict, Verdict::deny);
  EXPECT_EQ(policy.decide(entry_of("Ann")).verdict, Verdict::deny);
}

TEST_P(Credential, IsAnErrorIfItSaysMore) {
  for (const auto& [token, reason] : std::vector<std::pair<std::string, std::string>>{
           {other.says("Uni.student <- Ann"), "cannot speak for Uni"},
           {other.says(uni.principal() + ".student <- Ann"), "cannot speak for Uni"},
           {uni.says("Uni.student <- Ann; Shop.enter <- Ann"), "cannot speak for Shop"},
           {uni.says("?o.student <- Ann"), "owner cannot be a variable"},
           {uni.says("param n: int = 1"), "cannot have a declaration"},
           {uni.says("role banned"), "cannot have a declaration"},
           {uni.says(other.named("Shop")), "cannot have a declaration"},
           {uni.says("revoke Shop \"x\""), "cannot have a declaration"},
           {uni.says("Uni.student <- * except Uni.baned"), "defines the role `baned`"},
           {uni.says("Uni.student <-"), "expected"},
           {"", "token"}}) {
    const Answer answer = ask(policy_with("Shop.enter <- Ann"), {token}, "Ann");
    EXPECT_EQ(answer.verdict, Verdict::error) << reason;
    EXPECT_THAT(messages_of(answer), HasSubstr(reason));
  }
}

TEST_P(Credential, HoldsFromItsFirstSecondUntilItsExpiry) {
  const Policy policy = policy_with();
  const Tokens tokens{uni.says("Uni.student <- Ann", {.not_before = 100, .expires = 200})};
  for (const auto& [now, message] : std::vector<std::pair<std::int64_t, std::string>>{
           {100, ""},
           {99, "is not valid before 1970-01-01T00:01:40Z"},
           {199, ""},
           {200, "expired at 1970-01-01T00:03:20Z"},
           {199, ""}}) {
    const Answer answer = ask(policy, tokens, "Ann", {{"now", now}});
    EXPECT_EQ(answer.verdict, message.empty() ? Verdict::permit : Verdict::deny) << now;
    EXPECT_EQ(messages_of(answer),
              message.empty() ? "" : "the credential \"id\" from Uni " + message + '\n');
  }
  EXPECT_EQ(ask(policy, tokens, "Ann").verdict, Verdict::deny);
  EXPECT_EQ(ask(policy, tokens, "Ann", {{"now", BigInteger{std::string(30, '9')}}}).verdict,
            Verdict::deny);
  EXPECT_EQ(ask(policy, tokens, "Ann", {{"now", 200}}, {.textbook = true}).verdict, Verdict::deny);
  EXPECT_TRUE(ask(policy, tokens, "Ann", {{"now", 199}}, {.textbook = true}));
}

TEST_P(Credential, MustBeMeantForTheAudience) {
  const Tokens tokens{uni.says("Uni.student <- Ann", {.audiences = {"bank", "shop"}})};
  const auto serving = [&](const char* audience) {
    return policy_with().with_credentials({.audience = audience});
  };
  EXPECT_TRUE(ask(serving("shop"), tokens, "Ann"));
  EXPECT_TRUE(ask(serving("shop"), {uni.says("Uni.student <- Ann")}, "Ann"));
  for (const Policy& policy : {serving("Shop"), policy_with()}) {
    const Answer answer = ask(policy, tokens, "Ann");
    EXPECT_EQ(answer.verdict, Verdict::error);
    EXPECT_THAT(messages_of(answer), HasSubstr("is meant for the audience"));
  }
}

TEST_P(Credential, IsRevokedByItsIssuerOrThePolicyAlone) {
  const Policy policy = policy_with();
  const Tokens tokens{uni.says("Uni.student <- Ann")};
  ASSERT_TRUE(ask(policy, tokens, "Ann"));
  for (const auto& [revoking, message] : std::vector<std::pair<Policy, std::string>>{
           {holding(policy, {uni.revokes("id")}), "is revoked by its issuer"},
           {policy_with(R"(revoke Uni "x", "id")"), "is revoked by the policy"},
           {policy_with("revoke " + uni.principal() + " \"id\""), "is revoked by the policy"}}) {
    const Answer answer = ask(revoking, tokens, "Ann");
    EXPECT_EQ(answer.verdict, Verdict::deny);
    EXPECT_THAT(messages_of(answer), HasSubstr(message));
  }
  EXPECT_EQ(ask(policy, {tokens[0], uni.revokes("id")}, "Ann").verdict, Verdict::deny);
  EXPECT_TRUE(ask(holding(policy, {other.revokes("id"), uni.revokes("x")}), tokens, "Ann"));
  EXPECT_TRUE(ask(policy_with(other.named("Shop") + R"(revoke Shop "id")"), tokens, "Ann"));
}

TEST_P(Credential, SurvivesTheRotationOfAKey) {
  const Policy policy = policy_with(other.named("Uni"));
  const Tokens tokens{uni.says("Uni.student <- Ann", {.id = "old"}),
                      other.says("Uni.student <- Ben")};
  EXPECT_TRUE(ask(policy, tokens, "Ann"));
  EXPECT_TRUE(ask(policy, tokens, "Ben"));
  EXPECT_EQ(ask(holding(policy, {other.revokes("old")}), tokens, "Ann").verdict, Verdict::deny);
}

TEST_P(Credential, CountsTheKeysOfOneNameOnce) {
  const std::string rule = "role vouch\nShop.enter <- 2 of Shop.judge.vouch\nShop.judge <- *\n";
  const Tokens tokens{uni.says("Uni.vouch <- Ann"),
                      other.says(other.principal() + ".vouch <- Ann")};
  EXPECT_TRUE(ask(policy_with(rule), tokens, "Ann"));
  EXPECT_EQ(ask(policy_with(rule + other.named("Uni")), tokens, "Ann").verdict, Verdict::deny);
}

TEST_P(Credential, CannotChangeAParameterForAnyoneElse) {
  const Policy policy = policy_with("param age: int = 3\nShop.enter <- Ann where age < 18");
  EXPECT_EQ(ask(policy, {uni.says(R"(Uni.student <- Ben where age = "old")")}, "Ann").verdict,
            Verdict::error);
  const Tokens tokens{other.says(other.principal() + R"(.student <- Cy where year = "first")"),
                      uni.says("Uni.student <- Ben where year > 2 and age = 3")};
  EXPECT_TRUE(ask(policy, tokens, "Ben", {{"year", 3}}));
  EXPECT_TRUE(ask(policy, tokens, "Ben", {{"year", Text{"3"}}}));
  EXPECT_TRUE(ask(policy, tokens, "Ann", {{"year", true}}));
  EXPECT_EQ(ask(policy, tokens, "Ben", {{"year", "first"}}).verdict, Verdict::conditional);
}

TEST_P(Credential, SpendsOnlyTheBudgetOfARequestThatReachesIt) {
  const Policy policy = policy_with("Shop.enter <- Ann");
  const std::string costly =
      "Uni.n(v: 2) <- Ben\nUni.n(v: (?v * ?v + 1) % 1000000007) <- Uni.n(v: ?v)\nUni.student <- "
      "Uni.n(v: 3)";
  const Answer answer = ask(policy, {uni.says(costly)}, "Ben", {}, {.budget = 20'000});
  EXPECT_EQ(answer.cause, Cause::budget);
  EXPECT_TRUE(ask(policy, {uni.says(costly)}, "Ann", {}, {.budget = 20'000}));
  EXPECT_EQ(policy.decide(entry_of("Ben"), {.budget = 100}).verdict, Verdict::deny);
}

TEST_P(Credential, CannotCostFarMoreToReadThanItsLength) {
  for (const auto& [text, reason] : std::vector<std::pair<std::string, std::string>>{
           {"Uni.s(a: n" + repeated("+n", 2000) + ") <- A.r" + repeated("|A.r", 2000),
            "compiles to far more than its length"},
           {"Uni.s(a: 9^9999) <- Ann", "this constant has more than 1000 digits"},
           {repeated("A.r <- B\n", 4000), "cannot speak for A"}}) {
    const Answer answer = ask(policy_with(), {uni.says(text)}, "Ann");
    EXPECT_EQ(answer.verdict, Verdict::error);
    EXPECT_THAT(messages_of(answer), HasSubstr(reason));
    EXPECT_LE(answer.diagnostics.size(), 51U);
  }
  EXPECT_TRUE(ask(policy_with(),
                  {uni.says("Uni.student(a: 1, b: 2, c: 3) <- Ann" + repeated("|B", 20'000))},
                  "Ann"));
}

TEST_P(Credential, CannotMakeTheCheckerOutrunTheBudget) {
  // The engine tests `no` first, and the checker goes by the text.
  const Tokens tokens{
      uni.says("Uni.student <- * where " + repeated("(m^10000 < 0 and no) or ", 20) + "yes")};
  const With with{{"m", BigInteger{std::string(100, '9')}}, {"no", false}, {"yes", true}};
  EXPECT_TRUE(ask(policy_with(), tokens, "Ann", with));
  const Answer answer =
      ask(policy_with(), tokens, "Ann", with, {.explain = Explain::briefly, .budget = 100'000});
  EXPECT_EQ(answer.cause, Cause::budget);
  EXPECT_EQ(answer.explanation, "checking the arithmetic takes more than the budget\n");
}

TEST_P(Credential, CannotHaveItsSlipExcusedByAnother) {
  const Tokens tokens{uni.says("Uni.student <- Ann except Uni.expeled"),
                      other.says(other.principal() + ".expeled <- Nobody")};
  EXPECT_EQ(ask(policy_with(), tokens, "Ann").verdict, Verdict::error);
  EXPECT_THAT(messages_of(ask(policy_with("Shop.bad <- Shop.baned"),
                              {uni.says("Uni.student <- Ann except Shop.bad")}, "Ann")),
              HasSubstr("defines the role `baned`"));
  EXPECT_EQ(
      ask(policy_with("role out"), {uni.says("Uni.student <- Ann except Uni.out(levl: 1)")}, "Ann")
          .verdict,
      Verdict::error);
  EXPECT_TRUE(ask(
      policy_with(),
      {uni.says("Uni.student <- Ann except Uni.out(level: 1); Uni.out(level: 1) <- Ben")}, "Ann"));
}

TEST_P(Credential, IsWarnedOfABanThatMayMiss) {
  const Policy policy = policy_with(
      "role expelled, banned(level)\nShop.other <- * except Uni.banned(level > 1)\nUni.banned <- "
      "Eve");
  for (const auto& [text, warning] : std::vector<std::pair<std::string, std::string>>{
           {"Uni.student <- Ann except Uni.expelled",
            "an exclusion depends on `expelled`, which only other credentials can define\n"},
           {"Uni.baned <- Ann",
            "the policy has no role `baned`, but excludes one that is spelled much like it\n"},
           {"Uni.banned(levl: 5) <- Ann",
            "an exclusion depends on `banned`, for which the policy has no attribute `levl`\n"},
           {"Uni.banned(level: 5) <- Ann; Uni.novel <- Ann", ""}}) {
    EXPECT_EQ(messages_of(ask(policy, {uni.says(text)}, "Ann")), warning);
  }
}

TEST_P(Credential, IsWarnedOfAListFromARetiredKey) {
  const Answer answer =
      ask(holding(policy_with(), {other.revokes("id")}), {uni.says("Uni.student <- Ann")}, "Ann");
  EXPECT_TRUE(answer);
  EXPECT_THAT(messages_of(answer),
              HasSubstr("still holds, since `token` revokes that id with another's key"));
}

TEST_P(Credential, HasItsLoopAcceleratedHoweverLateItIsReached) {
  const Policy policy = policy_with(
      "role n(v), m(v)\nShop.n(v: 0) <- Ann\nShop.n(v: ?v + 1) <- Shop.n(v: ?v) where ?v < "
      "1000000000\n"
      "Shop.enter <- Shop.n(v: 1000000000) & Uni.m(v: 3000000000)");
  EXPECT_TRUE(ask(policy, {uni.says("Uni.m(v: 0) <- Ann; Uni.m(v: ?v + 3) <- Uni.m(v: ?v)")}, "Ann",
                  {}, {.budget = 2'000'000}));
}

TEST_F(Shop, IsNotSlowedOrBlockedByALoadedCredentialThatItDoesNotReach) {
  const Policy policy = policy_with(
      "Shop.n(v: 1) <- Ann\nShop.n(v: ?v + 1) <- Shop.n(v: ?v)\nShop.enter <- Shop.n(v: "
      "1000000000)");
  const std::string loops =
      repeated(other.principal() + ".n(v: ?v * ?w + 7) <- Shop.n(v: ?v) & Shop.n(v: ?w)\n", 100);
  const Answer answer = holding(policy, {other.says(loops)}).decide(entry_of("Ann"));
  EXPECT_TRUE(answer);
  EXPECT_LT(answer.steps, policy.decide(entry_of("Ann")).steps + 500);

  std::string wide = other.principal() + ".student(a: 0";
  for (int i = 1; i < 256; ++i) {
    wide += ", a" + std::to_string(i) + ": 0";
  }
  EXPECT_TRUE(holding(policy, {other.says(wide + ") <- Eve")})
                  .decide(entry_of("Ben", {}, {uni.says("Uni.student(year: 2) <- Ben")})));
}

TEST_F(Shop, IsRefusedARevocationThatCanMatchNothing) {
  for (const std::string& issuer :
       {std::string("Unni"), '"' + uni.key.public_key().thumbprint() + '"',
        std::string("\"key:short\"")}) {
    const Policy policy = policy_with("revoke " + issuer + " \"id\"");
    EXPECT_FALSE(policy);
    EXPECT_THAT(policy.diagnostics().at(0).message,
                HasSubstr("has no key, so this revokes nothing"));
  }
  EXPECT_THAT(policy_with("revoke " + other.principal() + " \"id\"").diagnostics(),
              testing::IsEmpty());
  EXPECT_EQ(policy_with("key Bank = \"short\"").diagnostics().at(0).message,
            "no key has this thumbprint");
}

TEST_P(Credential, MayBringNewAttributes) {
  const Policy policy =
      policy_with("Uni.student(year: 1) <- Ann\nShop.enter <- Uni.senior\nrole senior");
  const Tokens tokens{
      uni.says("Uni.student(rank: 5) <- Ben\nUni.pupil(rank: 7) <- Cy; Uni.pupil(rank: 1) <- "
               "Dee\nUni.senior <- Uni.pupil(rank > 4)")};
  for (const std::string member : {"Ann", "Ben", "Cy", "Dee"}) {
    EXPECT_EQ(ask(policy, tokens, member).verdict,
              member == "Dee" ? Verdict::deny : Verdict::permit)
        << member;
  }
}

TEST_P(Credential, IsNamedInTheExplanation) {
  EXPECT_THAT(
      ask(policy_with(), {uni.says("Uni.student <- Ann")}, "Ann", {}, {.explain = Explain::fully})
          .explanation,
      HasSubstr("signed by Uni as credential \"id\", which expires at 9999-12-31T23:59:59Z"));
}

TEST_F(Shop, IsWarnedOfABanThatCanBeWithheld) {
  const std::string rule = "role banned\nShop.enter <- * except Uni.banned\n";
  const Policy policy = policy_with(rule);
  ASSERT_EQ(policy.diagnostics().size(), 1U);
  EXPECT_EQ(policy.diagnostics()[0].message,
            "an exclusion depends on `Uni.banned`, which only credentials can define");
  EXPECT_TRUE(policy.decide(entry_of("Ann")));
  EXPECT_EQ(holding(policy, {uni.says("Uni.banned <- Ann")}).decide(entry_of("Ann")).verdict,
            Verdict::deny);
  EXPECT_THAT(policy_with(rule + "Uni.banned <- Ben").diagnostics(), testing::IsEmpty());
  const std::string linked =
      "A.r <- * except A.partner.banned\nA.partner <- Uni | B\nB.banned <- C\n";
  EXPECT_EQ(policy_with(linked).diagnostics().at(0).message, policy.diagnostics()[0].message);
  EXPECT_THAT(policy_with(linked + "Uni.banned <- Ben").diagnostics(), testing::IsEmpty());
  EXPECT_EQ(
      diagnostics_of("role banned\nA.r <- * except A.no\nA.no <- " + uni.principal() + ".banned")
          .size(),
      1U);
}

TEST_F(Shop, KeepsItsCredentialsAndAudienceThroughChanges) {
  const Policy policy = holding(policy_with().with_credentials({.audience = "shop"}),
                                {uni.says("Uni.student <- Ann", {.audiences = {"shop"}})});
  for (const char* role : {"enter", "novel"}) {
    const Policy changed =
        policy.changed({.add = {{.owner = "Shop", .role = role, .member = "Ben"}}});
    EXPECT_TRUE(changed.decide(entry_of("Ann")));
    EXPECT_TRUE(changed.decide({.owner = "Shop", .role = role, .member = "Ben"}));
    EXPECT_TRUE(changed.decide(
        entry_of("Cy", {}, {uni.says("Uni.student <- Cy", {.audiences = {"shop"}})})));
  }
}

TEST_F(Shop, LimitsHowManyCredentialsARequestPresents) {
  Tokens tokens(32, uni.says("Uni.student <- Ann"));
  EXPECT_TRUE(policy_with().decide(entry_of("Ann", {}, tokens)));
  tokens.push_back(tokens.back());
  EXPECT_EQ(messages_of(policy_with().decide(entry_of("Ann", {}, tokens))),
            "a request may present at most 32 credentials, of 131072 bytes together\n");
  EXPECT_EQ(
      policy_with()
          .decide(entry_of("Ann", {},
                           Tokens(3, uni.says("Uni.student <- Ann" + std::string(40'000, ' ')))))
          .verdict,
      Verdict::error);
}

TEST_F(Shop, KeepsTheCredentialsOfRequestsApartOnManyThreads) {
  // More than the policy remembers.
  Tokens tokens(300);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    tokens[i] = uni.says("Uni.student <- s" + std::to_string(i));
  }
  const Policy policy = policy_with();
  std::atomic<std::size_t> right = 0;
  const auto work = [&] {
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const std::string member = 's' + std::to_string(i);
      if (policy.decide(entry_of(member, {}, {tokens[i]})) &&
          policy.decide(entry_of(member)).verdict == Verdict::deny &&
          policy.decide(entry_of(member, {}, {tokens[(i + 1) % tokens.size()]})).verdict ==
              Verdict::deny) {
        ++right;
      }
    }
  };
  {
    const std::array threads{std::jthread(work), std::jthread(work), std::jthread(work)};
  }
  EXPECT_EQ(right, 3 * tokens.size());
}

TEST_F(Shop, TakesCredentialsThroughTheCInterface) {
  using Handle = std::unique_ptr<rtcheck_policy, decltype(&rtcheck_policy_free)>;
  const std::string text = uni.named("Uni") + "role student\nShop.enter <- Uni.student";
  const std::string token = uni.says("Uni.student <- Ann", {.audiences = {"shop"}});
  const Handle bare(rtcheck_policy_parse("shop", text.data(), text.size()), rtcheck_policy_free);
  const Handle shop(rtcheck_policy_with_audience(bare.get(), "shop"), rtcheck_policy_free);
  const Handle whole(
      rtcheck_policy_parse_credentials(shop.get(), "ann", token.data(), token.size()),
      rtcheck_policy_free);
  const std::array paths{"no such file"};
  const Handle broken(rtcheck_policy_load_credentials(shop.get(), paths.data(), paths.size()),
                      rtcheck_policy_free);
  const std::unique_ptr<rtcheck_request, decltype(&rtcheck_request_free)> request(
      rtcheck_request_new("Shop", "enter", "Ann"), rtcheck_request_free);
  const auto verdict_of = [&](const Handle& policy) {
    const std::unique_ptr<rtcheck_answer, decltype(&rtcheck_answer_free)> answer(
        rtcheck_decide(policy.get(), request.get()), rtcheck_answer_free);
    return rtcheck_answer_verdict(answer.get());
  };
  EXPECT_EQ(verdict_of(shop), RTCHECK_DENY);
  EXPECT_EQ(verdict_of(whole), RTCHECK_PERMIT);
  EXPECT_THAT(rtcheck_policy_diagnostics(broken.get()), HasSubstr("no such file"));
  rtcheck_request_add_credential(request.get(), token.c_str());
  EXPECT_EQ(verdict_of(shop), RTCHECK_PERMIT);
  EXPECT_EQ(verdict_of(bare), RTCHECK_ERROR);
  rtcheck_request_add_credential(request.get(), nullptr);
  EXPECT_EQ(verdict_of(shop), RTCHECK_ERROR);
}

}  // namespace
}  // namespace rtcheck::test
