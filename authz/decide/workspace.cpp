#include "authz/decide/workspace.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/explain/denial.hpp"
#include "authz/explain/undecided.hpp"
#include "authz/load/diagnostics.hpp"
#include "engine/source/unicode.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/compile/condition_text.hpp"
#include "policy/read_policy.hpp"

namespace rtcheck::authz {
namespace {

void check_request(const Request& request, const Options& options,
                   std::vector<Diagnostic>& diagnostics) {
  if (!engine::is_valid_utf8(request.owner) || !engine::is_valid_utf8(request.role) ||
      !engine::is_valid_utf8(request.member)) {
    diagnostics.push_back({.message = "a name in the request is not UTF-8",
                           .hint = "convert it; names compare byte for byte"});
  }
  check_options(options, diagnostics);
}

engine::Settings settings_for(const Options& options) {
  return {
      .allowance = {.steps = options.budget, .deadline = options.deadline, .stop = options.stop},
      .bound = options.bound ? std::optional(engine::Bound(*options.bound)) : std::nullopt,
      .textbook = options.textbook};
}

Cause cause_of(engine::Doubt doubt) {
  switch (doubt) {
    case engine::Doubt::recursion_bound:
    case engine::Doubt::product_bound: return Cause::bound;
    case engine::Doubt::undefined: return Cause::undefined;
    case engine::Doubt::budget: return Cause::budget;
    case engine::Doubt::deadline: return Cause::deadline;
    case engine::Doubt::cancelled: return Cause::cancelled;
    case engine::Doubt::number_too_large: return Cause::number_too_large;
  }
  return Cause::internal_error;
}

}  // namespace

Answer internal_error(std::string_view what) {
  return {.verdict = Verdict::unknown,
          .cause = Cause::internal_error,
          .diagnostics = {{.message = fmt::format("internal error: {}", what),
                           .hint = "unless memory ran out, this is a fault in rtcheck; please "
                                   "report it with the policy and the request"}}};
}

Workspace::Workspace(const LoadedPolicy& loaded)
    : loaded_(loaded),
      solver_(loaded.compiled.program, loaded.checked.pool),
      proofs_(loaded),
      checker_(loaded.checked),
      parameters_(loaded.checked),
      named_role_{.kind = policy::Formula::Kind::membership,
                  .operands = {{.kind = policy::Expression::Kind::member}, {}},
                  .path = {{.role = {}}}} {}

Decision Workspace::decide(const Request& request, const Options& options,
                           std::optional<std::string_view> written_role) {
  const policy::Policy& checked = loaded_.checked;
  engine::ValuePool& pool = solver_.pool();
  pool.clear();
  std::vector<Diagnostic> diagnostics;
  check_request(request, options, diagnostics);
  const engine::Values parameters = parameters_.bind(request, pool, diagnostics);
  named_role_.operands[1].value = checked.canonical(pool.string(request.owner));
  named_role_.path[0].role = pool.string(request.role);
  const Question question{
      .role = written_role ? read_role(*written_role, diagnostics) : &named_role_,
      .member = checked.canonical(pool.string(request.member)),
      .parameters = parameters,
      .pool = &pool};
  Decision decision = has_error(diagnostics) ? Decision{} : solve(question, options);
  decision.answer.diagnostics.insert(decision.answer.diagnostics.begin(), diagnostics.begin(),
                                     diagnostics.end());
  return decision;
}

/// Null after an error.
const policy::Formula* Workspace::read_role(std::string_view text,
                                            std::vector<Diagnostic>& diagnostics) {
  engine::Sources sources;
  const engine::FileId file = sources.add("<request>", std::string(text));
  engine::Diagnostics found;
  written_role_ = read_requested_role(sources, file, loaded_.checked, solver_.pool(), found);
  publish(std::move(found), sources, diagnostics);
  return written_role_ ? &*written_role_ : nullptr;
}

/// Nothing if the policy lacks the role, or an attribute that the request tests.
std::optional<engine::Clause> Workspace::goal_for(const Question& question) {
  const policy::Step& step = question.role->path.front();
  if (!step.arguments.empty()) {
    goal_with_arguments_ = compile_goal(*question.role, question.member, loaded_.checked,
                                        loaded_.compiled, *question.pool);
    return goal_with_arguments_ ? std::optional(goal_with_arguments_->clause()) : std::nullopt;
  }
  const policy::RoleRelation* role = loaded_.compiled.roles.find(step.role);
  if (role == nullptr) {
    return std::nullopt;
  }
  goal_constants_ = {question.role->operands[1].value, question.member};
  return engine::Clause{.rule = &role->goal, .constants = goal_constants_.data()};
}

Decision Workspace::solve(const Question& question, const Options& options) {
  using Status = engine::Outcome::Status;
  const std::optional<engine::Clause> goal = goal_for(question);
  const engine::Query query{.goal = goal.value_or(engine::Clause{}),
                            .parameters = question.parameters};
  const engine::Settings settings = settings_for(options);
  const engine::Outcome outcome =
      goal ? solver_.solve(query, settings) : engine::Outcome{.status = Status::refuted};
  const bool explains = options.explain != Explain::nothing;

  Decision decision;
  switch (outcome.status) {
    case Status::proved:
      decision = permit_if_proved(*outcome.derivation, question, options.explain);
      break;
    case Status::conditional: decision.answer = conditional(outcome, options.explain); break;
    case Status::undecided:
      decision.answer = {
          .verdict = Verdict::unknown,
          .cause = cause_of(outcome.doubt),
          .explanation = explains ? unknown_text(outcome, options, loaded_.checked) : ""};
      break;
    case Status::refuted:
      decision.answer.verdict = Verdict::deny;
      if (explains) {
        const engine::Trace trace =
            goal ? solver_.trace(query, settings, outcome) : engine::Trace{};
        decision.answer.explanation = denial_text(trace, loaded_, question, options.explain);
      }
  }
  decision.answer.steps = outcome.steps;
  return decision;
}

/// The only place that grants.
Decision Workspace::permit_if_proved(const engine::Derivation& derivation, const Question& question,
                                     Explain detail) {
  const Proof& proof = proofs_.build(derivation);
  if (const std::optional<Rejection> rejection = checker_.check(proof, question)) {
    return {.answer =
                internal_error(fmt::format("the checker rejected a proof: {}", rejection->reason))};
  }
  Decision decision{.answer = {.verdict = Verdict::permit}};
  if (detail != Explain::nothing) {
    decision.chain = chain_of(proof, loaded_.checked, question,
                              detail == Explain::fully ? proof.steps.size() : 1);
    decision.answer.explanation = chain_text(decision.chain);
  }
  return decision;
}

Answer Workspace::conditional(const engine::Outcome& outcome, Explain detail) {
  Answer answer{.verdict = Verdict::conditional,
                .condition = condition_text(outcome.condition, loaded_.checked, solver_.pool()),
                .condition_is_exact = outcome.is_condition_exact};
  for (const engine::ParameterId id : outcome.missing) {
    answer.missing.push_back(loaded_.checked.parameters[id].name);
  }
  std::ranges::sort(answer.missing);
  if (detail != Explain::nothing) {
    answer.explanation = conditional_text(answer);
  }
  return answer;
}

}  // namespace rtcheck::authz
