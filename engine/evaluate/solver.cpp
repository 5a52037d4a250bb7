#include "engine/evaluate/solver.hpp"

#include <algorithm>

#include "engine/base/sort_unique.hpp"
#include "engine/constraints/matching.hpp"
#include "engine/evaluate/bottom_up/bottom_up.hpp"
#include "engine/evaluate/derivation/derivation_builder.hpp"
#include "engine/evaluate/ground/machine.hpp"
#include "engine/evaluate/tabled/tabled_search.hpp"

namespace rtcheck::engine {
namespace {

constexpr std::uint64_t max_ground_steps = 1'000'000;
/// After a longer attempt that settled nothing, the machine's memory is given back.
constexpr std::uint64_t max_steps_for_kept_memory = 100'000;

bool is_settled(const Outcome& outcome) {
  return outcome.status == Outcome::Status::proved || outcome.status == Outcome::Status::refuted;
}

}  // namespace

/// Runs passes at ever deeper bounds. An outcome rests only on finished passes, so an interruption
/// leaves the best that is known, which may be `conditional` without its condition.
class Solver::Passes {
 public:
  Passes(const Program& program, const ValuePool& constants) : evaluation_(program, constants) {}

  Evaluation& evaluation() { return evaluation_; }

  Outcome solve(const Query& query, const Settings& settings) {
    prepare(query, settings);
    Outcome outcome;
    try {
      deepen(evaluation_, *goal_.rule, pass_, [&] { return try_pass(outcome); });
    } catch (const Interrupted& interrupted) {
      outcome.cause = unknown_cause_of(interrupted.cause());
    }
    outcome.bound = pass_.bound;
    outcome.steps = evaluation_.context.budget.spent();
    return outcome;
  }

  Solutions enumerate(const Query& query, Settings settings, std::uint64_t step_limit) {
    // Bottom-up evaluation would stop at its first certain tuple.
    settings.textbook = false;
    prepare(query, settings);
    Budget& budget = evaluation_.context.budget;
    const Bound first = pass_.bound;
    Solutions solutions{.upper = {every_tuple(goal_.rule->head.size())}};
    std::optional<std::uint64_t> last_step;
    bool is_cut = true;
    const auto pass = [&] {
      const SetId set = run_pass(true);
      is_cut = evaluation_.imprecision.is_cut();
      if (!is_cut || pass_.bound.limit() == first.limit()) {
        solutions = solutions_in(set);
      }
    };
    try {
      deepen(evaluation_, *goal_.rule, pass_, [&] {
        if (!last_step) {
          pass();
          last_step = budget.spent() + step_limit;
          return is_cut;
        }
        return budget.until(*last_step, pass) && is_cut;
      });
    } catch (const Interrupted&) {
      // The last finished pass stands.
      solutions.is_interrupted = true;
    }
    solutions.steps = budget.spent();
    return solutions;
  }

  Trace trace(const Query& query, Settings settings, const Outcome& refutation) {
    constexpr std::uint64_t spare_steps = 1'000'000;
    settings.allowance.steps =
        std::min(settings.allowance.steps, spare_steps + (4 * refutation.steps));
    settings.textbook = false;
    prepare(query, settings);
    pass_.bound = refutation.bound;
    pass_.tracks_parameters = true;
    evaluation_.begin(pass_);
    try {
      Tracer tracer;
      search_.run(goal_, plan_, &tracer);
      return tracer.trace();
    } catch (const Interrupted&) {
      return {};
    }
  }

 private:
  void prepare(const Query& query, const Settings& settings) {
    evaluation_.context.budget = Budget(settings.allowance);
    evaluation_.parameters = query.parameters;
    pass_ = first_pass(settings);
    if (settings.textbook && !bottom_up_) {
      bottom_up_.emplace(evaluation_);
    }
    goal_ = query.goal;
    if (const std::vector<Literal>& body = goal_.rule->body; body.size() == 1) {
      plan_.assign(1, body.data());
    } else {
      plan_ = make_plan(evaluation_.program, *goal_.rule, {});
    }
  }

  SetId run_pass(bool tracks_parameters) {
    pass_.tracks_parameters = tracks_parameters;
    evaluation_.begin(pass_);
    return pass_.bounds_everything && bottom_up_ ? bottom_up_->run(goal_, plan_)
                                                 : search_.run(goal_, plan_, nullptr);
  }

  [[nodiscard]] Solutions solutions_in(SetId set) const {
    const AnswerSets& answers = evaluation_.answers;
    const Imprecision& imprecision = evaluation_.imprecision;
    Solutions solutions{.lower = answers.tuples(set, Certainty::certain),
                        .upper = answers.tuples(set, Certainty::possible)};
    solutions.is_exact = solutions.lower.size() == solutions.upper.size();
    solutions.is_lower_whole =
        solutions.is_exact || !(imprecision.is_cut() || imprecision.product_was_too_large ||
                                imprecision.read_input || imprecision.skipped_test);
    return solutions;
  }

  /// Updates the outcome, and says whether a better pass could improve it.
  bool try_pass(Outcome& outcome) {
    const Imprecision& imprecision = evaluation_.imprecision;
    Outcome rough = judge(run_pass(false));
    if (is_settled(rough) || imprecision.missing.empty()) {
      outcome = std::move(rough);
    } else {
      if (outcome.condition.empty()) {
        outcome = {.status = Outcome::Status::conditional, .missing = imprecision.missing};
      }
      const SetId answers = run_pass(true);
      outcome = judge(answers);
      if (outcome.status == Outcome::Status::conditional &&
          (outcome.is_condition_exact || is_surely_conditional(answers, outcome))) {
        return false;
      }
    }
    return !is_settled(outcome) && imprecision.is_cut();
  }

  Outcome judge(SetId set) {
    AnswerSets& answers = evaluation_.answers;
    if (const AnswerId proof = answers.certain_ground(set); proof != none<AnswerId>) {
      log_.clear();
      log_.add(derivations_.build(evaluation_, proof));
      return {.status = Outcome::Status::proved, .derivation = {.log = &log_, .goal = log_.last()}};
    }
    if (answers.last(set) == none<AnswerId>) {
      return {.status = Outcome::Status::refuted};
    }
    Outcome outcome{.is_condition_exact = true,
                    .cause = unknown_cause_of(evaluation_.imprecision),
                    .cycle = evaluation_.imprecision.negative_cycle};
    // Merges the answers into one upper bound, without the certain tuples that a possible one
    // covers.
    const SetId upper = answers.add_set();
    for (const AnswerId id : answers.all(set)) {
      Tuple tuple = answers.tuple(id);
      outcome.missing.insert(outcome.missing.end(), tuple.parameters.begin(),
                             tuple.parameters.end());
      outcome.is_condition_exact &= answers.is_certain(id);
      answers.add(upper, std::move(tuple), Certainty::possible);
    }
    outcome.condition = answers.tuples(upper, Certainty::possible);
    sort_unique(outcome.missing);
    if (outcome.missing.empty()) {
      outcome.condition.clear();
    } else {
      outcome.status = Outcome::Status::conditional;
    }
    return outcome;
  }

  /// Whether the goal is true for some values of the missing parameters and false for others, so
  /// that no deeper bound can settle it.
  bool is_surely_conditional(SetId set, const Outcome& outcome) {
    const AnswerSets& answers = evaluation_.answers;
    return std::ranges::any_of(answers.all(set),
                               [&](AnswerId id) { return answers.is_certain(id); }) &&
           !is_covered({}, outcome.condition, evaluation_.context);
  }

  Evaluation evaluation_;
  TabledSearch search_{evaluation_};
  std::optional<BottomUp> bottom_up_;
  DerivationBuilder derivations_;
  StepLog log_;
  Pass pass_;
  Clause goal_;
  Plan plan_;
};

Solver::Solver(const Program& program, const ValuePool& constants)
    : passes_(std::make_unique<Passes>(program, constants)),
      context_(&passes_->evaluation().context),
      machine_(std::make_unique<ground::Machine>(program, *context_)) {}

Solver::~Solver() = default;

GroundOutcome Solver::attempt(const Allowance& allowance, const auto& run) {
  Budget& budget = context_->budget;
  budget.restart(allowance, max_ground_steps);
  try {
    if (const auto [proof, is_refuted] = run(); is_refuted || proof != none<LogId>) {
      return {.derivation = {.log = &machine_->log(), .goal = proof},
              .is_refuted = is_refuted,
              .steps = budget.spent()};
    }
  } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): `solve` meets any real limit
  }
  if (budget.spent() > max_steps_for_kept_memory) {
    machine_ = std::make_unique<ground::Machine>(passes_->evaluation().program, *context_);
  }
  return {};
}

GroundOutcome Solver::try_ground(const Query& query, const Allowance& allowance) {
  return attempt(allowance, [&] { return machine_->solve(query.goal, query.parameters); });
}

GroundOutcome Solver::try_ground(RelationId relation, Value first, Value second, Values parameters,
                                 const Allowance& allowance) {
  return attempt(allowance, [&] { return machine_->solve(relation, first, second, parameters); });
}

Outcome Solver::solve(const Query& query, const Settings& settings) {
  return passes_->solve(query, settings);
}

Solutions Solver::enumerate(const Query& query, const Settings& settings,
                            std::uint64_t step_limit) {
  return passes_->enumerate(query, settings, step_limit);
}

Trace Solver::trace(const Query& query, const Settings& settings, const Outcome& refutation) {
  return passes_->trace(query, settings, refutation);
}

}  // namespace rtcheck::engine
