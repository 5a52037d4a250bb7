#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "tests/naive/print.hpp"
#include "tests/support/issuer.hpp"
#include "tests/support/prover.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

/// A random policy, some of whose statements come as credentials. Some of those do not hold.
struct Scattered {
  static constexpr std::int64_t now = 100;

  explicit Scattered(const Scenario& scenario) : with(request_values(scenario.parameters)) {
    static const std::array<Issuer, naive::named_principals> issuers;
    naive::Policy own;
    naive::Policy in_force;
    for (const naive::Statement& statement : scenario.policy) {
      const std::size_t fate = statement.owner.name == "?o" ? 0 : draw_below(6);
      if (fate < 2) {
        own.push_back(statement);
      } else {
        tokens.push_back(issuers.at(static_cast<std::size_t>(statement.owner.constant))
                             .says(naive::text_of({statement}).substr(naive::text_of({}).size()),
                                   {.expires = fate == 5 ? now : now + 1}));
      }
      if (fate != 5) {
        in_force.push_back(statement);
      }
    }
    text = naive::text_of(own);
    for (int principal = 0; const Issuer& issuer : issuers) {
      text += issuer.named('"' + naive::principal_name(principal++) + '"');
    }
    with["now"] = now;
    model = naive::evaluate(in_force, scenario.parameters);
    RC_LOG() << "in force:\n" << naive::text_of(in_force) << "own:\n" << text;
  }

  With with;
  std::string text;
  std::vector<std::string> tokens;
  naive::Model model;
};

RC_GTEST_PROP(Signed, StatementsMeanWhatTheyWouldInThePolicyAndTheirProofsAreValid, ()) {
  const Scenario scenario = Scenario::draw();
  Scattered scattered(scenario);
  if (scattered.tokens.empty()) {
    scattered.with.erase("now");
  }
  const Prover prover({scattered.text});
  for (const Probe& probe : draw_probes(scenario, 10)) {
    std::string proof;
    const Answer answer = prover.prove(
        probe.role_text(),
        {.member = probe.member_text(), .with = scattered.with, .credentials = scattered.tokens},
        proof, {.budget = quick_budget});
    RC_PRE(answer.steps < quick_budget);
    require_verdict(answer.verdict, probe.truth_in(scattered.model), probe);
    RC_ASSERT(!answer || prover.check(proof) == "valid");
  }
}

RC_GTEST_PROP(Signed, StatementsMeanTheSameLoadedOrPresented, ()) {
  const Scenario scenario = Scenario::draw();
  const Scattered scattered(scenario);
  Credentials loaded;
  std::vector<std::string> presented;
  for (const std::string& token : scattered.tokens) {
    if (draw_below(2) == 0) {
      loaded.texts.push_back({.name = "token", .text = token});
    } else {
      presented.push_back(token);
    }
  }
  const Policy policy =
      Policy::parse({{.name = "own", .text = scattered.text}}).with_credentials(loaded);
  for (Probe probe : draw_probes(scenario, 10)) {
    probe.n.reset();
    const Answer answer = policy.decide({.owner = naive::principal_name(probe.owner),
                                         .role = naive::role_name(probe.role),
                                         .member = probe.member_text(),
                                         .with = scattered.with,
                                         .credentials = presented},
                                        {.budget = quick_budget});
    RC_PRE(answer.steps < quick_budget);
    RC_ASSERT(answer.cause != Cause::internal_error);
    require_verdict(answer.verdict, probe.truth_in(scattered.model), probe);
  }
}

RC_GTEST_PROP(Signed, ProofsTurnedToAnotherMemberAreValidOnlyIfTrue, ()) {
  const Scenario scenario = Scenario::draw();
  const Prover prover({scenario.text});
  for (Probe probe : draw_probes(scenario, 10)) {
    std::string proof;
    const std::string field = R"("member":")";
    const std::string old = field + probe.member_text() + '"';
    if (!prover.prove(probe.role_text(),
                      {.member = probe.member_text(), .with = request_values(scenario.parameters)},
                      proof, {.budget = quick_budget})) {
      continue;
    }
    for (probe.member = 0; probe.member < naive::principal_count; ++probe.member) {
      std::string turned = proof;
      for (std::size_t at = turned.find(old); at != std::string::npos;
           at = turned.find(old, at + 1)) {
        turned.replace(at, old.size(), field + probe.member_text() + '"');
      }
      RC_ASSERT(prover.check(turned, {}, quick_budget) != "valid" ||
                probe.truth_in(scenario.model) == Verdict::permit);
    }
  }
}

}  // namespace
}  // namespace rtcheck::test
