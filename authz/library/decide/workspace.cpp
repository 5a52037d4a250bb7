#include "authz/library/decide/workspace.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <set>
#include "authz/library/decide/settings.hpp"
#include "authz/library/decide/written_role.hpp"
#include "authz/library/explain/denial.hpp"
#include "authz/library/explain/undecided.hpp"
#include "authz/support/diagnostics.hpp"
#include "engine/base/sort_unique.hpp"
#include "engine/text/unicode.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/format/condition_text.hpp"

namespace rtcheck::authz {

[[gnu::noinline]] void fail_internally(std::string_view what, Answer& answer) {
  answer = {.verdict = Verdict::unknown,
            .cause = Cause::internal_error,
            .diagnostics = std::move(answer.diagnostics),
            .steps = answer.steps};
  answer.diagnostics.push_back({.message = fmt::format("internal error: {}", what),
                                .hint = "unless memory ran out, this is a fault in rtcheck; please "
                                        "report it with the policy and the request"});
}

Workspace::Workspace(const LoadedPolicy& loaded, bool is_presented)
    : loaded_(loaded),
      is_presented_(is_presented),
      validity_(loaded),
      solver_(loaded.compiled.program, loaded.checked.pool),
      proofs_(loaded),
      checker_(loaded.checked),
      parameters_(loaded.checked),
      named_role_(policy::membership_of({}, {})) {
  solver_.set_filter(&validity_);
}

[[gnu::flatten]] void Workspace::decide(const Request& request, const Options& options,
                                        const Extras& extras, Answer& answer) {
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
      .pool = &pool,
      .filter = &validity_,
      .budget = options.budget};
  if (loaded_.checked.names->item_types && question.role != nullptr) [[unlikely]] {
    parameters_.check_list_items(*question.role, pool, diagnostics);
  }
  if (!diagnostics.empty() && has_error(diagnostics)) {
    return;
  }
  const bool has_tokens = !loaded_.credentials.layers.empty();
  if (has_tokens) {
    validity_.begin(parameters_.credentials_time(pool));
  }
  const bool tries_ground = extras.tries_ground && !options.bound && !options.textbook;
  if (!tries_ground || !settle_on_ground(question, options, extras, answer)) {
    solve(question, options, extras, answer);
  }
  if (has_tokens) {
    report_invalid_credentials(options.explain, answer);
  }
}

[[gnu::noinline]] void Workspace::report_invalid_credentials(Explain detail, Answer& answer) {
  if (is_presented_) {
    validity_.check_latest();
  }
  const std::size_t first = answer.diagnostics.size();
  validity_.report(answer.diagnostics);
  for (std::size_t i = first; i < answer.diagnostics.size() && detail != Explain::nothing; ++i) {
    answer.explanation += answer.diagnostics[i].message + '\n';
  }
}

engine::Value Workspace::read_names(const Request& request, std::vector<Diagnostic>& diagnostics) {
  engine::ValuePool& pool = solver_.pool();
  const engine::EdgeGraph& edges = loaded_.compiled.program.edges();
  const auto [owner, member] = pool.strings(
      request.owner, request.member,
      [&](engine::NameId first, engine::NameId second) { edges.prefetch(first, second); });
  // The checker would otherwise wait for these to come from memory.
  for (const engine::Origin origin : edges.likely_origins(owner.name(), member.name())) {
    loaded_.checked.statements.prefetch(static_cast<policy::StatementId>(origin));
  }
  if (role_ == nullptr || !engine::same_text(request.role, role_text_)) {
    role_text_ = request.role;
    named_role_.path[0].role = pool.string(request.role);
    role_ = loaded_.compiled.roles->find(named_role_.path[0].role);
  }
  // Names that the policy has are known to be valid UTF-8.
  if ((pool.is_own(owner) || role_ == nullptr || pool.is_own(member)) &&
      !(engine::is_valid_utf8(request.owner) && engine::is_valid_utf8(request.role) &&
        engine::is_valid_utf8(request.member))) {
    diagnostics.push_back({.message = "a name in the request is not UTF-8",
                           .hint = "convert it; names compare byte for byte"});
  }
  named_role_.operands[1].value = loaded_.checked.canonical(owner);
  return loaded_.checked.canonical(member);
}

/// Null after an error.
[[gnu::noinline]] const policy::Formula* Workspace::read_role(
    std::string_view text, std::vector<Diagnostic>& diagnostics) {
  written_role_ = read_written_role(text, loaded_.checked, solver_.pool(), diagnostics);
  return written_role_ ? &*written_role_ : nullptr;
}

/// Nullopt if the policy lacks the role, or an attribute that the request tests.
[[gnu::noinline]] std::optional<engine::Clause> Workspace::goal_for(const Question& question) {
  const policy::Step& step = question.role->path.front();
  if (!step.arguments.empty()) {
    goal_with_arguments_ = compile_goal(*question.role, question.member, loaded_.checked,
                                        loaded_.compiled, *question.pool);
    return goal_with_arguments_ ? std::optional(goal_with_arguments_->clause()) : std::nullopt;
  }
  const policy::RoleRelation* role = loaded_.compiled.roles->find(step.role);
  if (role == nullptr) {
    return std::nullopt;
  }
  goal_constants_ = {question.role->operands[1].value, question.member};
  return engine::Clause{.rule = &role->goal, .constants = goal_constants_.data()};
}

bool Workspace::settle_on_ground(const Question& question, const Options& options,
                                 const Extras& extras, Answer& answer) {
  const policy::Step& step = question.role->path.front();
  const policy::RoleRelation* role =
      extras.written_role ? loaded_.compiled.roles->find(step.role) : role_;
  engine::GroundOutcome outcome;
  if (role != nullptr && step.arguments.empty()) [[likely]] {
    outcome = solver_.try_ground(role->relation, question.role->operands[1].value, question.member,
                                 question.parameters, allowance_for(options));
  } else if (const std::optional<engine::Clause> goal = goal_for(question)) {
    outcome = solver_.try_ground({.goal = *goal, .parameters = question.parameters},
                                 allowance_for(options));
  }
  answer.steps = outcome.steps;
  if (outcome.derivation) {
    permit_if_proved(outcome.derivation, question, options.explain, extras, answer);
  } else if (outcome.is_refuted) {
    answer.verdict = Verdict::deny;
    if (options.explain != Explain::nothing) {
      explain_denial(question, options, extras, {.steps = outcome.steps}, answer);
    }
  }
  return outcome.derivation || outcome.is_refuted;
}

[[gnu::noinline]] void Workspace::solve(const Question& question, const Options& options,
                                        const Extras& extras, Answer& answer) {
  using Status = engine::Outcome::Status;
  const std::optional<engine::Clause> goal = goal_for(question);
  const engine::Outcome outcome =
      goal
          ? solver_.solve({.goal = *goal, .parameters = question.parameters}, settings_for(options))
          : engine::Outcome{.status = Status::refuted};
  const bool explains = options.explain != Explain::nothing;

  answer.steps = outcome.steps;
  switch (outcome.status) {
    case Status::proved:
      permit_if_proved(outcome.derivation, question, options.explain, extras, answer);
      break;
    case Status::conditional: make_conditional(outcome, options.explain, answer); break;
    case Status::undecided:
      answer.verdict = Verdict::unknown;
      answer.cause = cause_of(outcome.cause);
      answer.explanation = explains ? unknown_text(outcome, options, loaded_.checked) : "";
      break;
    case Status::refuted:
      answer.verdict = Verdict::deny;
      if (explains) {
        explain_denial(question, options, extras, outcome, answer);
      }
  }
}

[[gnu::noinline]] void Workspace::explain_denial(const Question& question, const Options& options,
                                                 const Extras& extras,
                                                 const engine::Outcome& refutation,
                                                 Answer& answer) {
  const std::optional<engine::Clause> goal = goal_for(question);
  const engine::Trace trace =
      goal ? solver_.trace({.goal = *goal, .parameters = question.parameters},
                           settings_for(options), refutation)
           : engine::Trace{};
  if (extras.on_denial != nullptr) {
    (*extras.on_denial)(trace, *question.pool);
  } else {
    answer.explanation = denial_text(trace, loaded_, question, options.explain);
  }
}

/// The only place that grants.
void Workspace::permit_if_proved(engine::DerivationRef derivation, const Question& question,
                                 Explain detail, const Extras& extras, Answer& answer) {
  const Proof& proof = proofs_.build(derivation);
  if (const std::optional<Rejection> rejection = checker_.check(proof, question)) {
    if (rejection->is_over_budget) {
      answer.verdict = Verdict::unknown;
      answer.cause = Cause::budget;
      answer.explanation = detail == Explain::nothing ? "" : fmt::format("{}\n", rejection->reason);
    } else {
      fail_internally(fmt::format("the checker rejected a proof: {}", rejection->reason), answer);
    }
    return;
  }
  answer.verdict = Verdict::permit;
  if (detail != Explain::nothing || extras.witness != nullptr) {
    explain_permit(proof, question, detail, extras, answer);
  }
}

[[gnu::noinline]] void Workspace::explain_permit(const Proof& proof, const Question& question,
                                                 Explain detail, const Extras& extras,
                                                 Answer& answer) const {
  if (extras.witness != nullptr) {
    (*extras.witness)({.loaded = loaded_,
                       .proof = proof,
                       .question = question,
                       .consulted = validity_.admitted(),
                       .credentials_at = loaded_.credentials.layers.empty()
                                             ? std::nullopt
                                             : parameters_.time_beside_default()});
  }
  if (detail == Explain::nothing) {
    return;
  }
  std::vector<Link> chain =
      chain_of(proof, loaded_, question, detail == Explain::fully ? proof.steps.size() : 1);
  answer.explanation = chain_text(chain);
  if (extras.chain != nullptr) {
    *extras.chain = std::move(chain);
  }
}

void Workspace::make_conditional(const engine::Outcome& outcome, Explain detail, Answer& answer) {
  answer.verdict = Verdict::conditional;
  for (const engine::ParameterId id : outcome.missing) {
    answer.missing.push_back(loaded_.checked.names->parameters[id].name);
  }
  engine::sort_unique(answer.missing);
  // Credentials may use one parameter name with two types, which no condition can express.
  if (answer.missing.size() == std::set(outcome.missing.begin(), outcome.missing.end()).size()) {
    answer.condition = condition_text(outcome.condition, loaded_.checked, solver_.pool());
    answer.condition_is_exact = outcome.is_condition_exact;
  }
  if (detail != Explain::nothing) {
    answer.explanation = conditional_text(answer);
  }
}

}  // namespace rtcheck::authz
