#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <functional>
#include <set>

#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

/// A condition on `?n`, in both notations.
struct LoopCondition {
  std::string text;
  std::function<bool(int)> holds;
};

LoopCondition draw_loop_condition() {
  const int k = 2 + static_cast<int>(draw_below(4));
  const int c = static_cast<int>(draw_below(300));
  const std::string ks = std::to_string(k);
  const std::string cs = std::to_string(c);
  const std::vector<LoopCondition> conditions{
      {"?n < " + cs, [=](int n) { return n < c; }},
      {"?n >= " + cs, [=](int n) { return n >= c; }},
      {"?n != " + cs, [=](int n) { return n != c; }},
      {"?n % " + ks + " = 0", [=](int n) { return n % k == 0; }},
      {"?n % 100 < 90", [=](int n) { return n % 100 < 90; }},
      {"?n / " + ks + " <= 50", [=](int n) { return n / k <= 50; }},
      {"?n^2 < 40000", [=](int n) { return n < 200; }},
      {"(?n < " + cs + " or ?n > 200)", [=](int n) { return n < c || n > 200; }},
      {"not ?n = " + cs, [=](int n) { return n != c; }},
  };
  return conditions[draw_below(conditions.size())];
}

RC_GTEST_PROP(PolicyLoops, ReachWhatCountingDoes, ()) {
  constexpr int limit = 300;
  std::string policy = "A.r(n: 0) <- Ann\n";
  std::vector<std::pair<int, LoopCondition>> loops;
  for (std::size_t count = 1 + draw_below(3); count > 0; --count) {
    const auto& [step, condition] =
        loops.emplace_back(static_cast<int>(draw_below(9)) - 2, draw_loop_condition());
    policy += "A.r(n: ?n + " + std::to_string(step) + ") <- A.r(n: ?n) where 0 <= ?n <= 300 and " +
              condition.text + '\n';
  }
  RC_LOG() << policy;
  std::set<int> reached;
  for (std::vector pending{0}; !pending.empty();) {
    const int n = pending.back();
    pending.pop_back();
    if (reached.insert(n).second && 0 <= n && n <= limit) {
      for (const auto& [step, condition] : loops) {
        pending.push_back(condition.holds(n) ? n + step : n);
      }
    }
  }
  const Asked ask(policy);
  for (const int n :
       {*reached.rbegin(), *reached.rbegin() + 1, static_cast<int>(draw_below(limit))}) {
    RC_ASSERT(ask("A.r(n: " + std::to_string(n) + ')', "Ann") ==
              (reached.contains(n) ? Verdict::permit : Verdict::deny));
  }
}

}  // namespace
}  // namespace rtcheck::test
