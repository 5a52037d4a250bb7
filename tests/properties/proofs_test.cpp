#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <functional>

#include "tests/naive/print.hpp"
#include "tests/support/proved.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

using authz::Proof;
using authz::ProofStepId;
using Receiver = std::function<void(const Proof&)>;

/// Changes each field of one step to each of several other values.
void corrupt_step(Proved& proved, ProofStepId id, const Receiver& receive) {
  const Proof& proof = proved.proof();
  const auto with = [&](const auto& change) {
    Proof copy = proof;
    change(copy, copy.steps[id]);
    receive(copy);
  };
  std::vector<engine::Value> values{engine::Value::unbound(), engine::Value::absent(),
                                    engine::Value::small(-1), engine::Value::small(1),
                                    engine::Value::small(3)};
  for (const char* text : {"A", "B", "u:1", "r", "s", "t"}) {
    values.push_back(proved.text(text));
  }
  for (const engine::Value value : values) {
    with([&](Proof&, authz::ProofStep& step) { step.owner = value; });
    with([&](Proof&, authz::ProofStep& step) { step.role = value; });
    with([&](Proof&, authz::ProofStep& step) { step.member = value; });
    for (std::size_t i = 0; i < proof.steps[id].attributes.size; ++i) {
      with([&](Proof& copy, authz::ProofStep& step) {
        copy.attributes[step.attributes][i].value = value;
      });
    }
    for (std::size_t i = 0; i < proof.steps[id].variables.size; ++i) {
      with([&](Proof& copy, authz::ProofStep& step) { copy.variables[step.variables][i] = value; });
    }
  }
  for (std::size_t other = 0; other <= proved.checked().statements.size(); ++other) {
    with([&](Proof&, authz::ProofStep& step) {
      step.statement = engine::id_at<policy::StatementId>(other);
    });
  }
  for (std::size_t i = 0; i < proof.steps[id].premises.size; ++i) {
    with([&](Proof& copy, authz::ProofStep& step) { copy.premises[step.premises][i] = id; });
    with([&](Proof&, authz::ProofStep& step) {
      step.premises.size = static_cast<std::uint32_t>(i);
    });
  }
}

std::optional<int> index_in(const auto& names, engine::Value value, Proved& proved) {
  const auto* found =
      value.is_string() ? std::ranges::find(names, proved.pool().text(value)) : names.end();
  return found == names.end() ? std::nullopt
                              : std::optional(static_cast<int>(found - names.begin()));
}

/// Principals that the engine made up as witnesses are not in the model, and are passed over.
bool claims_only_truths(const Proof& proof, Proved& proved, const naive::Model& model) {
  return std::ranges::all_of(proof.steps, [&](const authz::ProofStep& step) {
    const auto owner = index_in(naive::principals, step.owner, proved);
    const auto role = index_in(naive::roles, step.role, proved);
    const auto member = index_in(naive::principals, step.member, proved);
    int n = naive::absent;
    for (const auto& [name, value, stride] : proof.attributes[step.attributes]) {
      n = value.is_small() ? static_cast<int>(value.as_small()) : naive::some_text;
    }
    return role && step.owner.is_string() && step.member.is_string() &&
           (!owner || !member || model.certain.has(*owner, *role, *member, n));
  });
}

// A change can happen to give another valid proof, so the judge is the naive model. Absences
// are the engine's word, and are taken out of play: a step may not be moved under one.
RC_GTEST_PROP(Checker, AcceptsNoCorruptedProofOfAFalsehood, ()) {
  const Scenario scenario = Scenario::draw();
  Proved proved(scenario.text);
  for (const Probe& probe : draw_probes(scenario, 10)) {
    if (!proved.prove(naive::principal_name(probe.owner), naive::role_name(probe.role),
                      probe.member_text(), request_values(scenario.parameters))) {
      continue;
    }
    RC_ASSERT(proved.accepts(proved.proof()));
    RC_ASSERT(claims_only_truths(proved.proof(), proved, scenario.model));
    for (const ProofStepId id : proved.proof().steps.ids()) {
      corrupt_step(proved, id, [&](Proof corrupted) {
        corrupted.steps[id].absences = {};
        RC_ASSERT(!proved.accepts(corrupted) ||
                  claims_only_truths(corrupted, proved, scenario.model));
      });
    }
  }
}

}  // namespace
}  // namespace rtcheck::test
