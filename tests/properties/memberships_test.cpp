#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "authz/library/list/memberships.hpp"
#include "authz/library/list/wildcards.hpp"
#include "tests/naive/generate.hpp"
#include "tests/naive/print.hpp"
#include "tests/support/audited.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

/// The answer that a listing gives for one name.
Answer listed_for(const std::vector<Membership>& entries, std::string Membership::* open,
                  const std::string& role, const std::string& name) {
  std::vector<const Membership*> own;
  std::vector<const Membership*> shared;
  for (const Membership& entry : entries) {
    if (entry.role == role && !entry.wildcard && entry.*open == name) {
      own.push_back(&entry);
    } else if (entry.role == role && entry.wildcard && authz::fits(name, *entry.wildcard) &&
               std::ranges::count(entry.wildcard->except, name) == 0) {
      shared.push_back(&entry);
    }
  }
  RC_ASSERT(own.size() <= 1U);
  RC_ASSERT(shared.size() <= 1U);
  if (!own.empty() && !shared.empty()) {
    RC_ASSERT(own[0]->answer.verdict == shared[0]->answer.verdict);
  }
  own.insert(own.end(), shared.begin(), shared.end());
  return own.empty() ? Answer{.verdict = Verdict::deny} : own[0]->answer;
}

void require_listings_to_agree(const Scenario& scenario) {
  const Audited policy(scenario.text);
  With with = request_values(scenario.parameters);
  const bool has_all_values = draw_below(2) == 0;
  std::erase_if(with, [&](const auto&) { return !has_all_values && draw_below(2) == 0; });
  const auto compare = [&](const Answer& listed, const Probe& probe) {
    const Answer decided = policy.decider().answer({.owner = naive::principal_name(probe.owner),
                                                    .role = naive::role_name(probe.role),
                                                    .member = probe.member_text(),
                                                    .with = with},
                                                   {.budget = quick_budget});
    RC_PRE(std::max(decided.steps, listed.steps) < quick_budget / 2);
    require_verdict(listed.verdict, decided.verdict, probe);
    RC_ASSERT(listed.missing == decided.missing);
    if (has_all_values) {
      require_verdict(listed.verdict, probe.truth_in(scenario.model), probe);
    }
  };
  for (const Probe& probe : draw_probes(scenario, 3)) {
    const Request request{.owner = naive::principal_name(probe.owner),
                          .role = naive::role_name(probe.role),
                          .member = probe.member_text(),
                          .with = with};
    const Memberships members = members_of(policy.decider(), request, {.budget = quick_budget});
    const Memberships roles = roles_of(policy.decider(), {.member = request.member, .with = with},
                                       {.budget = quick_budget});
    for (int other = 0; other < naive::principal_count; ++other) {
      const std::string name = naive::principal_name(other);
      compare(listed_for(members.entries, &Membership::member, request.role, name),
              {.owner = probe.owner, .role = probe.role, .member = other});
      for (int role = 0; role < naive::role_count; ++role) {
        compare(listed_for(roles.entries, &Membership::owner, naive::role_name(role), name),
                {.owner = other, .role = role, .member = probe.member});
      }
    }
  }
}

RC_GTEST_PROP(Memberships, AgreeWithTheDecisionForEveryPrincipal, ()) {
  require_listings_to_agree(Scenario::draw());
}

RC_GTEST_PROP(Memberships, AgreeAlsoWhereMostStatementsArePlain, ()) {
  require_listings_to_agree(Scenario::draw(naive::generate_mostly_plain));
}

}  // namespace
}  // namespace rtcheck::test
