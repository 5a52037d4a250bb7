#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <random>

#include "authz/audit/diff/verdict.hpp"
#include "tests/naive/generate.hpp"
#include "tests/naive/print.hpp"
#include "tests/support/audited.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

using audit::Direction;

/// A few statements dropped, added, or given another's condition or a further exclusion.
naive::Policy edited(naive::Policy policy, decltype(&naive::generate_policy) generate) {
  for (std::size_t edits = 1 + draw_below(3); edits > 0; --edits) {
    naive::Statement fresh = generate({draw_seed()})[0];
    const std::size_t kind = policy.empty() ? 0 : draw_below(5);
    if (kind == 0) {
      policy.push_back(std::move(fresh));
      continue;
    }
    const auto chosen = policy.begin() + static_cast<std::ptrdiff_t>(draw_below(policy.size()));
    if (kind == 1) {
      policy.erase(chosen);
    } else if (kind == 2) {
      *chosen = std::move(fresh);
    } else if (kind == 3) {
      const naive::Formula ban = naive::generate_puzzle({draw_seed()})[0].body;
      chosen->body = {
          .parts = {chosen->body, {.kind = naive::Formula::Kind::negation, .parts = {ban}}}};
    } else {
      chosen->condition.parts.push_back({.kind = naive::Formula::Kind::compare,
                                         .terms = {{.kind = naive::Term::Kind::name, .name = "p"},
                                                   {.constant = static_cast<int>(draw_below(3))}},
                                         .name = draw_below(2) == 0 ? "<" : ">="});
    }
  }
  return policy;
}

bool is_listed(const audit::PolicyDiff& diff, Direction direction, const Probe& probe) {
  return std::ranges::any_of(diff.differences, [&](const audit::Difference& each) {
    return each.direction == direction && each.role == naive::role_name(probe.role) &&
           (each.owner_is_representative || each.owner == naive::principal_name(probe.owner)) &&
           (each.member_is_representative || each.example.request.member == probe.member_text());
  });
}

void require_brute_force_to_find_no_more(const naive::Policy& before, const naive::Policy& after,
                                         const audit::PolicyDiff& diff,
                                         std::span<const audit::Selection> chosen) {
  for (int round = 0; round < 4; ++round) {
    const naive::Values values = naive::generate_parameters(draw_seed());
    const naive::Model old_model = naive::evaluate(before, values);
    const naive::Model new_model = naive::evaluate(after, values);
    for (const Probe& probe : all_probes()) {
      const bool is_permitted = probe.truth_in(new_model) == Verdict::permit;
      if (is_permitted == (probe.truth_in(old_model) == Verdict::permit) ||
          !(chosen.empty() ||
            any_has(chosen, naive::principal_name(probe.owner), naive::role_name(probe.role)))) {
        continue;
      }
      const Direction direction = is_permitted ? Direction::gain : Direction::loss;
      if (diff.is_ruled_out[direction] ||
          (diff.is_complete && !is_listed(diff, direction, probe))) {
        RC_FAIL(probe.role_text() + ' ' + probe.member_text() + " differs for " +
                rc::toString(values));
      }
    }
  }
}

void require_sound_diff(decltype(&naive::generate_policy) generate) {
  naive::Policy before = Scenario::draw(generate).policy;
  before.resize(std::min<std::size_t>(before.size(), 12));
  naive::Policy after = edited(before, generate);
  if (draw_below(2) == 0) {
    std::swap(before, after);
  }
  const std::string old_text = naive::text_of(before);
  const std::string new_text = naive::text_of(after);
  const std::vector<std::vector<std::string>> choices{
      {}, {}, {}, {"*.r"}, {"*.t", "A"}, {"u:*"}, {"B.s", "A.r"}};
  const std::vector<std::string>& roles = choices[draw_below(choices.size())];
  RC_LOG() << "OLD\n" << old_text << "NEW\n" << new_text << rc::toString(roles) << '\n';

  // These add no one, but make every choice of roles valid.
  const std::string common = "A.r <- A.r; B.s <- B.s; u:1.t <- u:1.t\n";
  const Audited old_policy(old_text + common);
  const Audited new_policy(new_text + common);
  const audit::DiffOptions options{
      .roles = new_policy.roles(roles), .limit = 1000, .allowance = {.steps = 8 * quick_budget}};
  const audit::PolicyDiff diff =
      audit::compare(old_policy.decider(), new_policy.decider(), options);

  for (const audit::Difference& each : diff.differences) {
    const bool is_gain = each.direction == Direction::gain;
    RC_ASSERT(static_cast<bool>(each.example.decided_by(new_policy.decider()).answer) == is_gain);
    RC_ASSERT(static_cast<bool>(each.example.decided_by(old_policy.decider()).answer) == !is_gain);
  }
  require_brute_force_to_find_no_more(before, after, diff, options.roles);
  const std::string verdict(diff_verdict(diff.is_found, diff.is_ruled_out));
  RC_TAG(verdict);
  if (verdict == "unknown" && !has_product(old_text + new_text)) {
    RC_PRE(std::ranges::none_of(
        diff.doubts, [](const std::string& doubt) { return doubt.starts_with("the budget"); }));
    RC_FAIL(diff.doubts.at(0));
  }
}

RC_GTEST_PROP(Diff, FindsAllThatBruteForceDoesAndSettlesLinearConditions, ()) {
  require_sound_diff(naive::generate_policy);
}

RC_GTEST_PROP(Diff, DoesSoWhereMostStatementsArePlain, ()) {
  require_sound_diff(naive::generate_mostly_plain);
}

RC_GTEST_PROP(Diff, DoesSoForCyclesThroughExclusion, ()) {
  require_sound_diff(naive::generate_puzzle);
}

RC_GTEST_PROP(Diff, TakesAnotherOrderForEquivalent, ()) {
  Scenario scenario = Scenario::draw();
  std::ranges::shuffle(scenario.policy, std::mt19937(draw_seed()));
  const audit::PolicyDiff diff = audit::compare(
      Audited(scenario.text).decider(), Audited(naive::text_of(scenario.policy)).decider(), {});
  RC_ASSERT(diff.is_complete && diff.is_ruled_out.gain && diff.is_ruled_out.loss);
}

}  // namespace
}  // namespace rtcheck::test
