#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

/// A permit is in the lower bound and a denial outside the upper, so neither may contradict the
/// truth, and neither may be lost at a lower `l`. Gives the verdict at the last bound.
Answer require_sound_and_tightening(const Scenario& scenario, const Asked& ask, const Probe& probe,
                                    Options options, std::initializer_list<std::int64_t> bounds) {
  bool was_settled = false;
  Answer answer;
  for (const std::int64_t bound : bounds) {
    options.bound = bound;
    answer = ask.answer(probe.role_text(), probe.member_text(), request_values(scenario.parameters),
                        options);
    if (answer.verdict != Verdict::unknown || (was_settled && answer.cause != Cause::budget)) {
      RC_LOG() << "at bound " << bound << '\n';
      require_verdict(answer.verdict, probe.truth_in(scenario.model), probe);
      was_settled = true;
    }
  }
  return answer;
}

RC_GTEST_PROP(Bounds, EncloseTheTruthAndTightenAsTheBoundFalls, ()) {
  const Scenario scenario = Scenario::draw();
  const Asked ask(scenario.text);
  for (const Probe& probe : draw_probes(scenario, 10)) {
    const Answer deepest = require_sound_and_tightening(
        scenario, ask, probe, {.budget = quick_budget}, {-1, -2, -3, -4, -8});
    RC_ASSERT(deepest.cause != Cause::bound);
  }
}

RC_GTEST_PROP(Bounds, OfTheTextbookEvaluationEncloseTheTruthAndTighten, ()) {
  const Scenario scenario = Scenario::draw();
  const Asked ask(scenario.text);
  const Answer last =
      require_sound_and_tightening(scenario, ask, draw_probes(scenario, 1)[0],
                                   {.budget = 2 * quick_budget, .textbook = true}, {-1, -4});
  // Too many discards fail the property, so it cannot pass on `unknown` alone.
  RC_PRE(last.verdict != Verdict::unknown);
}

void require_exact_budget(const Scenario& scenario, Asked::By by) {
  const Asked ask(scenario.text, by);
  const With with = request_values(scenario.parameters);
  for (const Probe& probe : draw_probes(scenario, 6)) {
    const Verdict truth = probe.truth_in(scenario.model);
    const std::uint64_t needed = answer_or_discard(ask, probe, with).steps;
    require_verdict(ask(probe.role_text(), probe.member_text(), with, {.budget = needed}), truth,
                    probe);
    for (int attempt = 0; attempt < 6 && needed > 0; ++attempt) {
      const std::uint64_t budget = attempt == 0 ? needed - 1 : draw_below(needed);
      const Answer answer =
          ask.answer(probe.role_text(), probe.member_text(), with, {.budget = budget});
      RC_ASSERT(answer.steps <= budget);
      // The general search takes over from the ground machine, and may need fewer steps.
      if (by == Asked::By::general_search || answer.verdict != truth) {
        require_verdict(answer.verdict, Verdict::unknown, probe);
        RC_ASSERT(answer.cause == Cause::budget);
      }
    }
  }
}

RC_GTEST_PROP(Budget, OnlyEverTurnsAVerdictIntoUnknown, ()) {
  const Scenario scenario = Scenario::draw();
  for (const Asked::By by : both_ways) {
    require_exact_budget(scenario, by);
  }
}

}  // namespace
}  // namespace rtcheck::test
