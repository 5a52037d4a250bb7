#include "authz/audit/expectations/test_run.hpp"

#include "policy/compile/compiler.hpp"

namespace rtcheck::audit {
namespace {

constexpr std::size_t max_explained_failures = 100;

class Coverage {
 public:
  Coverage(const authz::Decider& decider, const Options& options)
      : decider_(decider),
        options_(options),
        excluded_(excluded_roles(decider.loaded().compiled)) {}

  /// Decides the expectation and, if the verdict is as expected, records the statements used.
  Answer decide(const Expectation& expectation) {
    std::vector<StatementId> used;
    std::vector<Request> bans;
    const std::function<void(const authz::Permit&)> note_proof = [&](const authz::Permit& permit) {
      std::ranges::transform(permit.proof.steps, std::back_inserter(used),
                             &authz::ProofStep::statement);
    };
    const std::function<void(const engine::Trace&, const engine::ValuePool&)> note_bans =
        [&](const engine::Trace& trace, const engine::ValuePool& pool) {
          used = stopped_by_exclusion(trace);
          if (!used.empty()) {
            bans = bans_in(trace, pool);
          }
        };
    const Example& example = expectation.example;
    Answer answer = decider_.answer(
        example.request, options_,
        {.written_role = example.role, .witness = &note_proof, .on_denial = &note_bans});
    for (Request& ban : bans) {
      ban.with = example.request.with;
      std::ignore = decider_.answer(ban, {.budget = options_.budget}, {.witness = &note_proof});
    }
    if (answer.verdict == expectation.verdict) {
      used_.insert(used.begin(), used.end());
    }
    return answer;
  }

  [[nodiscard]] bool has(StatementId id) const { return used_.contains(id); }

 private:
  /// A trace tries an exclusion only once the rest of its statement holds.
  static std::vector<StatementId> stopped_by_exclusion(const engine::Trace& trace) {
    std::vector<StatementId> ids;
    for (const engine::TracedCall& call : trace) {
      for (const engine::Attempt& attempt : call.attempts) {
        if (attempt.failed_literal != nullptr && attempt.failed_literal->negated &&
            attempt.failed_literal->reads_relation()) {
          ids.push_back(static_cast<StatementId>(attempt.clause.origin));
        }
      }
    }
    return ids;
  }

  [[nodiscard]] std::vector<Request> bans_in(const engine::Trace& trace,
                                             const engine::ValuePool& pool) const {
    std::vector<Request> bans;
    for (const engine::TracedCall& call : trace) {
      const policy::RoleRelation* role = decider_.loaded().compiled.roles->of(call.relation);
      if (role != nullptr && excluded_.contains(role->name) && call.answers > 0 &&
          call.arguments[0].is_string() && call.arguments[1].is_string()) {
        bans.push_back({.owner = std::string(pool.text(call.arguments[0])),
                        .role = std::string(pool.text(role->name)),
                        .member = std::string(pool.text(call.arguments[1]))});
      }
    }
    return bans;
  }

  const authz::Decider& decider_;
  const Options& options_;
  std::set<Value> excluded_;
  boost::unordered_flat_set<StatementId> used_;
};

}  // namespace

TestRun run_tests(const authz::Decider& decider, std::span<const Expectation> expectations,
                  Options options) {
  options.explain = Explain::briefly;
  TestRun run;
  Coverage coverage(decider, options);
  for (const Expectation& expectation : expectations) {
    if (const Answer answer = coverage.decide(expectation);
        answer.verdict != expectation.verdict || answer.cause == Cause::internal_error) {
      // Explaining a denial reads much of the policy.
      const Example& example = expectation.example;
      run.failures.push_back(
          {.expectation = &expectation,
           .answer = run.failures.size() < max_explained_failures
                         ? decider.decide(example.request, options, example.role).answer
                         : answer});
    }
  }
  std::ranges::copy_if(decider.loaded().checked.statements.ids(), std::back_inserter(run.unused),
                       [&](StatementId id) { return !coverage.has(id); });
  return run;
}

}  // namespace rtcheck::audit
