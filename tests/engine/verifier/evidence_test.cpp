#include <gtest/gtest.h>

#include "engine/verifier/invariant_checker.hpp"
#include "engine/verifier/witness_checker.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::test {
namespace {

using engine::Witness;
using engine::WitnessStep;

/// Every value of this trace is determined, so every change to it must be rejected.
class TightTrace : public testing::Test {
 protected:
  [[nodiscard]] bool accepts(const Witness& candidate) {
    return !fault_in(candidate, read.goal.relation, {}, read.module.program,
                     read.verifier().context().pool);
  }

  /// Tries each change that `mutate` makes to each episode, and gives their number.
  std::size_t expect_rejected(
      Witness& part, const std::function<std::vector<WitnessStep>(const WitnessStep&)>& mutate) {
    std::size_t count = 0;
    for (WitnessStep& witness_step : part) {
      const WitnessStep original = witness_step;
      for (WitnessStep& changed : mutate(original)) {
        witness_step = std::move(changed);
        EXPECT_FALSE(accepts(witness));
        ++count;
      }
      witness_step = original;
      count += expect_rejected(witness_step.body, mutate);
    }
    return count;
  }

  Read read{{"Row(0, 0). Cell(i, 0, n) :- Row(i, n), i != 500.\n"
             "Cell(i, j + 1, n + 2) :- Cell(i, j, n), j < 300. Row(i + 1, n) :- Cell(i, 300, n)."},
            {"Row(500, n)"}};
  Witness witness = read.report().least.value_or(Witness());
};

TEST_F(TightTrace, HasALoopInALoopAndIsAccepted) {
  EXPECT_TRUE(accepts(witness));
  EXPECT_TRUE(std::ranges::any_of(witness, [](const WitnessStep& loop) {
    return std::ranges::any_of(loop.body, &WitnessStep::is_loop);
  }));
  EXPECT_FALSE(accepts({}));
}

TEST_F(TightTrace, IsRejectedWithAnyValueStrideOrCountChanged) {
  EXPECT_GT(expect_rejected(witness,
                            [](const WitnessStep& original) {
                              std::vector<WitnessStep> changed;
                              for (const int by : {-1, 1}) {
                                for (std::size_t i = 0; i < original.variables.size(); ++i) {
                                  changed.emplace_back(original).variables[i] =
                                      engine::Value::small(original.variables[i].as_small() + by);
                                  for (std::size_t loop = 0; loop < original.strides.size();
                                       ++loop) {
                                    changed.emplace_back(original).strides[loop][i] =
                                        original.strides[loop][i] + by;
                                  }
                                }
                                if (original.is_loop()) {
                                  changed.emplace_back(original).count = original.count + by;
                                }
                              }
                              return changed;
                            }),
            50U);
}

TEST_F(TightTrace, IsRejectedWithoutAnyOfItsEpisodesOrWithAForeignClause) {
  for (std::size_t i = 0; i < witness.size(); ++i) {
    Witness shorter = witness;
    shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(i));
    EXPECT_FALSE(accepts(shorter)) << i;
  }
  const engine::Rule copy = *witness.front().clause.rule;
  witness.front().clause.rule = &copy;
  EXPECT_FALSE(accepts(witness));
}

/// Whether the checker lets `P(0)` and 100 rounds of `P(x + 1) :- P(x), GUARD` give `P(100)`.
bool lets_count_through(const std::string& guard) {
  const Read read({"P(0). P(y) :- P(x), y = x + 1, " + guard + '.'});
  const engine::RelationId relation = read.relation("P");
  Witness witness(2);
  for (const engine::Clause clause : read.module.program.clauses_of(relation)) {
    if (clause.rule->body.empty()) {
      witness[0].clause = clause;
      continue;
    }
    // Any further variable is the square of x, which is on a line only at the two ends.
    WitnessStep round{.clause = clause,
                      .variables = {engine::Value::small(1), engine::Value::small(0)},
                      .strides = {{1, 1}}};
    round.variables.resize(clause.rule->variables.size(), engine::Value::small(0));
    round.strides[0].resize(round.variables.size(), 99);
    witness[1] = {.body = {round}, .count = 100};
  }
  const engine::Value last = engine::Value::small(100);
  return !fault_in(witness, relation, {&last, 1}, read.module.program, read.module.pool);
}

TEST(WitnessChecker, LooksAtEveryRoundOfALoop) {
  EXPECT_TRUE(lets_count_through("x != 100, x >= 0"));
  EXPECT_FALSE(lets_count_through("x != 50"));
  EXPECT_FALSE(lets_count_through("x < 99"));
  EXPECT_FALSE(lets_count_through("x > 0"));
  EXPECT_FALSE(lets_count_through("x * x >= 99x"));
}

/// Whether the tuples of one text are inductive for the rules of another, and exclude `Bad`.
bool proves(const std::string& tuples, const std::string& rules) {
  Read read({rules, tuples});
  engine::Claims claims =
      read.verifier().evaluate(read.units[1].relations, within(default_budget)).claims;
  for (engine::Claim& claim : claims) {
    claim.relation = read.relation(read.module.program.relations()[claim.relation].name);
  }
  engine::Evaluation evaluation(read.module.program, read.module.pool);
  evaluation.context.budget = engine::Budget({.steps = default_budget});
  engine::InvariantChecker checker(evaluation, claims, engine::Bound(-30));
  return checker.is_inductive() &&
         checker.outer_range({.relation = read.relation("Bad")}).is_empty();
}

TEST(InvariantChecker, AcceptsOnlyWhatEveryRuleKeeps) {
  const std::string rules = "P(0). P(x + 2) :- P(x), x < 10. Bad :- P(7).";
  const std::string no_bad = " Bad :- 0 = 1.";
  EXPECT_TRUE(proves("P(2k) :- 0 <= k <= 5." + no_bad, rules));
  EXPECT_TRUE(proves("P(x) :- x = 2k. P(x) :- x >= 9." + no_bad, rules));
  EXPECT_FALSE(proves("P(2k) :- 1 <= k <= 5." + no_bad, rules));
  EXPECT_FALSE(proves("P(2k) :- 0 <= k <= 4." + no_bad, rules));
  EXPECT_FALSE(proves("P(x) :- x != 7." + no_bad, rules));
  EXPECT_FALSE(proves("P(x) :- 0 <= x <= 11." + no_bad, rules));
  EXPECT_FALSE(proves(no_bad, rules));
  EXPECT_FALSE(proves("P(2k) :- 0 <= k <= 5.", rules));
}

}  // namespace
}  // namespace rtcheck::test
