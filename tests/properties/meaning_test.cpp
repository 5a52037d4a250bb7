#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "tests/naive/generate.hpp"
#include "tests/naive/print.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

void require_naive_model(const Scenario& scenario) {
  for (const Asked::By by : both_ways) {
    const Asked ask(scenario.text, by);
    for (const Probe& probe : all_probes()) {
      const Answer answer = answer_or_discard(ask, probe, request_values(scenario.parameters));
      require_verdict(answer.verdict, probe.truth_in(scenario.model), probe);
      RC_ASSERT(answer.cause ==
                (answer.verdict == Verdict::unknown ? Cause::undefined : Cause::none));
    }
  }
}

RC_GTEST_PROP(Meaning, IsTheNaiveEvaluatorsWellFoundedModel, ()) {
  require_naive_model(Scenario::draw());
}

RC_GTEST_PROP(Meaning, IsThatAlsoWhereMostStatementsArePlain, ()) {
  require_naive_model(Scenario::draw(naive::generate_mostly_plain));
}

RC_GTEST_PROP(Meaning, OfCyclesThroughExclusionIsWellFoundedInBothEvaluations, ()) {
  const Scenario scenario = Scenario::draw(naive::generate_puzzle);
  const Asked ask(scenario.text);
  for (int owner = 0; owner < naive::named_principals; ++owner) {
    for (int role = 0; role < naive::role_count; ++role) {
      const Probe probe{.owner = owner, .role = role};
      for (const bool textbook : {false, true}) {
        require_verdict(ask(probe.role_text(), probe.member_text(), {}, {.textbook = textbook}),
                        probe.truth_in(scenario.model), probe);
      }
    }
  }
}

// Agreement would say little if the generator made only empty policies.
TEST(Meaning, GeneratedPoliciesReachEveryVerdict) {
  std::map<Verdict, int> counts;
  for (std::uint32_t first = 0; first < 200; first += 10) {
    std::vector<std::uint32_t> seeds(10);
    std::iota(seeds.begin(), seeds.end(), first);
    const naive::Model model =
        naive::evaluate(naive::generate_policy(seeds), naive::generate_parameters(first));
    for (const Probe& probe : all_probes()) {
      ++counts[probe.truth_in(model)];
    }
  }
  EXPECT_GT(counts[Verdict::permit], 100);
  EXPECT_GT(counts[Verdict::deny], 100);
  EXPECT_GT(counts[Verdict::unknown], 0);
}

RC_GTEST_PROP(Meaning, IgnoresOrderAndDuplicates, ()) {
  const Scenario scenario = Scenario::draw();
  naive::Policy shuffled = scenario.policy;
  for (const naive::Statement& statement : scenario.policy) {
    shuffled.insert(shuffled.end(), draw_below(2), statement);
  }
  std::ranges::shuffle(shuffled, std::mt19937(draw_seed()));
  const Asked original(scenario.text);
  const Asked reordered(naive::text_of(shuffled));
  With with = request_values(scenario.parameters);
  with.erase(draw_below(2) == 0 ? "flag" : "");
  for (const Probe& probe : draw_probes(scenario, 20)) {
    require_verdict(answer_or_discard(reordered, probe, with).verdict,
                    answer_or_discard(original, probe, with).verdict, probe);
  }
}

void require_true_to(const Answer& answer, const naive::Values& completed, Verdict truth,
                     const Probe& probe) {
  if (answer.verdict == Verdict::permit || answer.verdict == Verdict::deny) {
    require_verdict(answer.verdict, truth, probe);
  } else if (!answer.condition.empty()) {
    RC_LOG() << answer.condition << '\n';
    const Asked condition(std::string(naive::parameter_declarations) + "If.so <- * where " +
                          (answer.condition == "true" ? "0 = 0" : answer.condition));
    const Verdict met = condition("If.so", "anyone", request_values(completed));
    if (answer.condition_is_exact || met == Verdict::deny) {
      require_verdict(met, truth, probe);
    }
  }
}

RC_GTEST_PROP(Meaning, WithMissingParametersHoldsForWhateverTheyAre, ()) {
  const Scenario scenario = Scenario::draw();
  naive::Values given = scenario.parameters;
  std::erase_if(given, [](const auto& /*unused*/) { return draw_below(2) == 0; });
  naive::Values other = given;
  other.merge(naive::generate_parameters(draw_seed()));
  RC_LOG() << "given " << rc::toString(given) << ", other " << rc::toString(other) << '\n';
  const naive::Model other_model = naive::evaluate(scenario.policy, other);

  const Asked ask(scenario.text);
  for (const Probe& probe : draw_probes(scenario, 8)) {
    const Answer answer = ask.answer(probe.role_text(), probe.member_text(), request_values(given),
                                     {.budget = quick_budget});
    require_true_to(answer, scenario.parameters, probe.truth_in(scenario.model), probe);
    require_true_to(answer, other, probe.truth_in(other_model), probe);
    RC_ASSERT(answer.missing.empty() == (answer.verdict != Verdict::conditional));
    RC_ASSERT(std::ranges::none_of(answer.missing,
                                   [&](const std::string& name) { return given.contains(name); }));
  }
}

RC_GTEST_PROP(Meaning, IsExplainedWithoutChangingIt, ()) {
  const Scenario scenario = Scenario::draw();
  const Asked ask(scenario.text);
  for (const Probe& probe : draw_probes(scenario, 8)) {
    const Answer answer =
        answer_or_discard(ask, probe, request_values(scenario.parameters), Explain::fully);
    require_verdict(answer.verdict, probe.truth_in(scenario.model), probe);
    RC_ASSERT(answer.explanation.ends_with('\n'));
  }
}

}  // namespace
}  // namespace rtcheck::test
