#include "tests/naive/graphs.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "authz/library/load/change.hpp"
#include "engine/evaluate/solver.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

namespace graphs = naive::graphs;

struct GraphProbe {
  Request request;
  Verdict truth;
};

/// Where a role has members, every other probe is for one of them.
GraphProbe draw_graph_probe(graphs::Generator& random, const graphs::Model& model) {
  const graphs::Role role{.owner = random.principal(), .name = random.below(graphs::role_count)};
  const graphs::Members& members = model[role.owner].at(role.name);
  std::size_t member = random.principal();
  for (const bool is_wanted = random.below(2) == 0 && members.any();
       is_wanted && !members[member];) {
    member = (member + 1) % graphs::max_principals;
  }
  return {.request = {.owner = graphs::principal_name(role.owner),
                      .role = graphs::role_name(role.name),
                      .member = graphs::principal_name(member)},
          .truth = members[member] ? Verdict::permit : Verdict::deny};
}

void require_model(const authz::Decider& decider, const graphs::Model& model,
                   graphs::Generator& random, int probes) {
  for (int i = 0; i < probes; ++i) {
    const auto [request, truth] = draw_graph_probe(random, model);
    const bool tries_ground = i % 4 != 0;
    const Answer answer =
        decider.answer(request, {.budget = 4 * quick_budget}, {.tries_ground = tries_ground});
    if (answer.verdict != truth && answer.cause != Cause::budget) {
      RC_FAIL(request.owner + '.' + request.role + ' ' + request.member + ": " +
              std::string(to_string(answer.verdict)) +
              (tries_ground ? "" : " by the general search"));
    }
  }
}

RC_GTEST_PROP(Graphs, MeanWhatTheirSetsDoOnTheGroundAndInTheGeneralSearch, ()) {
  graphs::Generator random(draw_seed());
  const graphs::Policy policy = random.policy();
  RC_LOG() << graphs::text_of(policy);
  require_model(authz::Decider(load(graphs::text_of(policy))), graphs::evaluate(policy), random,
                200);
}

// Agreement would say little if the ground machine left most to the general search.
TEST(Graphs, AreNearlyAlwaysSettledOnTheGround) {
  int proved = 0;
  int refuted = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    graphs::Generator random(seed);
    const graphs::Policy policy = random.policy();
    const graphs::Model model = graphs::evaluate(policy);
    const auto loaded = load(graphs::text_of(policy));
    engine::Solver solver(loaded->compiled.program, loaded->checked.pool);
    engine::ValuePool& pool = solver.pool();
    for (int i = 0; i < 50; ++i) {
      const Request request = draw_graph_probe(random, model).request;
      const engine::GroundOutcome outcome = solver.try_ground(
          loaded->compiled.roles->relation_of(pool.string(request.role)),
          pool.string(request.owner), pool.string(request.member), {}, {.steps = quick_budget});
      proved += outcome.derivation ? 1 : 0;
      refuted += outcome.is_refuted ? 1 : 0;
    }
  }
  EXPECT_GT(proved, 150);
  EXPECT_GT(proved + refuted, 950);
}

PlainStatement names_of(const graphs::Statement& statement) {
  return {.owner = graphs::principal_name(statement.head.owner),
          .role = graphs::role_name(statement.head.name),
          .member = graphs::principal_name(statement.first.owner),
          .member_role = statement.kind == graphs::Statement::Kind::inclusion
                             ? std::optional(graphs::role_name(statement.first.name))
                             : std::nullopt};
}

/// Makes it in the policy too. Now and then it has a form that the policy lacks.
Change draw_change(graphs::Generator& random, graphs::Policy& policy) {
  Change change;
  for (std::size_t count = random.below(30); count > 0 && !policy.empty(); --count) {
    if (const graphs::Statement old = policy[random.below(policy.size())]; old.is_plain()) {
      change.remove.push_back(names_of(old));
      std::erase_if(policy, [&](const graphs::Statement& other) {
        return other.kind == old.kind && other.head == old.head && other.first == old.first;
      });
    }
  }
  for (std::size_t count = random.below(30); count > 0; --count) {
    policy.push_back(random.below(100) == 0 ? graphs::Generator(draw_seed()).plain_statement()
                                            : random.plain_statement());
    change.add.push_back(names_of(policy.back()));
  }
  return change;
}

RC_GTEST_PROP(Graphs, MeanAfterEachChangeWhatTheirNewTextDoesAndSnapshotsStay, ()) {
  graphs::Generator random(draw_seed());
  graphs::Policy policy = random.policy();
  std::vector<std::pair<std::unique_ptr<authz::Decider>, graphs::Model>> snapshots;
  snapshots.emplace_back(std::make_unique<authz::Decider>(load(graphs::text_of(policy))),
                         graphs::evaluate(policy));
  while (snapshots.size() < 12) {
    authz::Changed changed =
        apply_change(snapshots.back().first->loaded(), draw_change(random, policy));
    RC_ASSERT(changed.policy != nullptr);
    snapshots.emplace_back(std::make_unique<authz::Decider>(std::move(changed.policy)),
                           graphs::evaluate(policy));
  }
  for (auto& [decider, model] : snapshots) {
    require_model(*decider, model, random, 24);
    decider.reset();
  }
}

}  // namespace
}  // namespace rtcheck::test
