#include <gtest/gtest.h>

#include "tests/support/proved.hpp"

namespace rtcheck::test {
namespace {

TEST(PolicyLoops, AreTakenAnyNumberOfTimesAtOnce) {
  const Asked both_ways(
      "A.r(n: 0) <- Ann; A.r(n: ?n + 2) <- A.r(n: ?n); A.r(n: ?n - 2) <- A.r(n: ?n)");
  EXPECT_EQ(both_ways("A.r(n: 7)", "Ann"), Verdict::deny);
  EXPECT_EQ(both_ways("A.r(n: -10^30)", "Ann"), Verdict::permit);
  const Asked renewed(R"(role revoked
      ?o.lease(until: ?t + duration("1d")) <- ?o.lease(until: ?t) except ?o.revoked where ?t < last
      Acme.lease(until: 0) <- Ann | Bob; Acme.revoked <- Bob
      Acme.enter <- Acme.lease(until > now))");
  const With today{{"now", 1'800'000'000}, {"last", 1'900'000'000}};
  EXPECT_EQ(renewed("Acme.enter", "Ann", today), Verdict::permit);
  EXPECT_EQ(renewed("Acme.enter", "Bob", today), Verdict::deny);
  EXPECT_EQ(renewed("Acme.enter", "Ann", {{"now", 1'800'000'000}, {"last", 1'700'000'000}}),
            Verdict::deny);
}

/// Whether the checker takes the proof of 1000 steps of one for a statement with this condition.
bool accepts_under(const std::string& condition) {
  const auto policy = [](const std::string& where) {
    return "A.goal <- A.r(n: 1000); A.r(n: 0) <- Ann; A.r(n: ?n + 1) <- A.r(n: ?n) where " + where;
  };
  Proved easy(policy("?n >= 0"));
  Proved tested(policy(condition + " or ?n < 0") + "; A.goal <- Ann");
  EXPECT_TRUE(easy.prove("A", "goal", "Ann") && tested.prove("A", "goal", "Ann"));
  EXPECT_EQ(easy.proof().steps.size(), 3U);
  return tested.accepts(easy.proof());
}

TEST(ProofChecker, LooksAtEveryApplicationOfARepeatedStep) {
  for (const char* steady :
       {"?n < 1000", "?n != 1000", "3?n - 1 > -2", "?n / 1000 = 0", "2?n % 2 = 0", "?n^1 >= 0"}) {
    EXPECT_TRUE(accepts_under(steady)) << steady;
  }
  for (const char* broken : {"?n < 999", "?n > 0", "?n != 500", "not ?n = 500", "?n in [0, 1, 999]",
                             "?n % 998 < 2", "?n < 400 or ?n > 600", "(?n - 500)^2 > 0",
                             "(?n - 500) * (?n - 500) > 0", "?n / 2 != 250"}) {
    EXPECT_FALSE(accepts_under(broken)) << broken;
  }
}

TEST(ProofChecker, RejectsARepeatedStepWithAnyOtherCountOrStride) {
  Proved proved("A.goal <- A.r(n: 1000); A.r(n: 0) <- Ann; A.r(n: ?n + 2) <- A.r(n: ?n)");
  ASSERT_TRUE(proved.prove("A", "goal", "Ann") && proved.accepts(proved.proof()));
  const auto id = engine::id_at<authz::ProofStepId>(1);
  ASSERT_EQ(proved.proof().steps[id].count, engine::Value::small(500));
  for (const engine::Value other :
       {engine::Value::small(-1), engine::Value::small(1), engine::Value::small(499),
        engine::Value::unbound(), proved.text("2")}) {
    std::vector<authz::Proof> copies(3, proved.proof());
    copies[0].steps[id].count = other;
    copies[1].variables[copies[1].steps[id].strides][0] = other;
    copies[2].attributes[copies[2].steps[id].attributes][0].stride = other;
    EXPECT_TRUE(std::ranges::none_of(
        copies, [&](const authz::Proof& copy) { return proved.accepts(copy); }));
  }
  authz::Proof baseless = proved.proof();
  baseless.steps[id].premises = {};
  EXPECT_FALSE(proved.accepts(baseless));
}

}  // namespace
}  // namespace rtcheck::test
