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

engine::Settings settings_for(const Options& options, const Extras& extras) {
  return {
      .allowance = {.steps = options.budget, .deadline = options.deadline, .stop = options.stop},
      .bound = options.bound ? std::optional(engine::Bound(*options.bound)) : std::nullopt,
      .textbook = options.textbook,
      .tries_ground = extras.tries_ground};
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

void fail_internally(std::string_view what, Answer& answer) {
  answer = {.verdict = Verdict::unknown,
            .cause = Cause::internal_error,
            .diagnostics = std::move(answer.diagnostics),
            .steps = answer.steps};
  answer.diagnostics.push_back({.message = fmt::format("internal error: {}", what),
                                .hint = "unless memory ran out, this is a fault in rtcheck; please "
                                        "report it with the policy and the request"});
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

void Workspace::decide(const Request& request, const Options& options, const Extras& extras,
                       Answer& answer) {
  engine::ValuePool& pool = solver_.pool();
  pool.clear();
  std::vector<Diagnostic>& diagnostics = answer.diagnostics;
  const engine::Value member = read_names(request, diagnostics);
  if (options.bound) {
    check_options(options, diagnostics);
  }
  const engine::Values parameters = parameters_.bind(request, pool, diagnostics);
  const Question question{
      .role = extras.written_role ? read_role(*extras.written_role, diagnostics) : &named_role_,
      .member = member,
      .parameters = parameters,
      .pool = &pool};
  if (diagnostics.empty() || !has_error(diagnostics)) {
    solve(question, options, extras, answer);
  }
}

engine::Value Workspace::read_names(const Request& request, std::vector<Diagnostic>& diagnostics) {
  engine::ValuePool& pool = solver_.pool();
  const std::array<std::string_view, 3> texts{request.owner, request.role, request.member};
  std::array<engine::Value, 3> names;
  pool.strings(texts, names);
  const auto [owner, role, member] = names;
  loaded_.compiled.program.edges().prefetch(owner.name(), member.name());
  // The policy's own names are valid.
  if ((pool.is_own(owner) || pool.is_own(role) || pool.is_own(member)) &&
      !std::ranges::all_of(texts, engine::is_valid_utf8)) {
    diagnostics.push_back({.message = "a name in the request is not UTF-8",
                           .hint = "convert it; names compare byte for byte"});
  }
  named_role_.operands[1].value = loaded_.checked.canonical(owner);
  named_role_.path[0].role = role;
  return loaded_.checked.canonical(member);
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
std::optional<engine::Query> Workspace::query_for(const Question& question) {
  const policy::Step& step = question.role->path.front();
  if (!step.arguments.empty()) {
    goal_with_arguments_ = compile_goal(*question.role, question.member, loaded_.checked,
                                        loaded_.compiled, *question.pool);
    if (!goal_with_arguments_) {
      return std::nullopt;
    }
    return engine::Query{.goal = goal_with_arguments_->clause(), .parameters = question.parameters};
  }
  const policy::RoleRelation* role = loaded_.compiled.roles->find(step.role);
  if (role == nullptr) {
    return std::nullopt;
  }
  goal_constants_ = {question.role->operands[1].value, question.member};
  return engine::Query{.goal = {.rule = &role->goal, .constants = goal_constants_.data()},
                       .parameters = question.parameters,
                       .is_lasting = true};
}

void Workspace::solve(const Question& question, const Options& options, const Extras& extras,
                      Answer& answer) {
  using Status = engine::Outcome::Status;
  const std::optional<engine::Query> query = query_for(question);
  const engine::Settings settings = settings_for(options, extras);
  const engine::Outcome outcome =
      query ? solver_.solve(*query, settings) : engine::Outcome{.status = Status::refuted};
  const bool explains = options.explain != Explain::nothing;

  answer.steps = outcome.steps;
  switch (outcome.status) {
    case Status::proved:
      permit_if_proved(*outcome.derivation, question, options.explain, extras, answer);
      break;
    case Status::conditional: make_conditional(outcome, options.explain, answer); break;
    case Status::undecided:
      answer.verdict = Verdict::unknown;
      answer.cause = cause_of(outcome.doubt);
      answer.explanation = explains ? unknown_text(outcome, options, loaded_.checked) : "";
      break;
    case Status::refuted:
      answer.verdict = Verdict::deny;
      if (explains) {
        const engine::Trace trace =
            query ? solver_.trace(*query, settings, outcome) : engine::Trace{};
        answer.explanation = denial_text(trace, loaded_, question, options.explain);
      }
  }
}

/// The only place that grants.
void Workspace::permit_if_proved(const engine::Derivation& derivation, const Question& question,
                                 Explain detail, const Extras& extras, Answer& answer) {
  const Proof& proof = proofs_.build(derivation);
  if (const std::optional<Rejection> rejection = checker_.check(proof, question)) {
    fail_internally(fmt::format("the checker rejected a proof: {}", rejection->reason), answer);
    return;
  }
  answer.verdict = Verdict::permit;
  if (detail != Explain::nothing) {
    std::vector<Link> chain = chain_of(proof, loaded_.checked, question,
                                       detail == Explain::fully ? proof.steps.size() : 1);
    answer.explanation = chain_text(chain);
    if (extras.chain != nullptr) {
      *extras.chain = std::move(chain);
    }
  }
}

void Workspace::make_conditional(const engine::Outcome& outcome, Explain detail, Answer& answer) {
  answer.verdict = Verdict::conditional;
  answer.condition = condition_text(outcome.condition, loaded_.checked, solver_.pool());
  answer.condition_is_exact = outcome.is_condition_exact;
  for (const engine::ParameterId id : outcome.missing) {
    answer.missing.push_back(loaded_.checked.names->parameters[id].name);
  }
  std::ranges::sort(answer.missing);
  if (detail != Explain::nothing) {
    answer.explanation = conditional_text(answer);
  }
}

}  // namespace rtcheck::authz
