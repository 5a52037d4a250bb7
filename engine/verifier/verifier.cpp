#include "engine/verifier/verifier.hpp"

#include <algorithm>
#include <iterator>

#include "engine/verifier/counter/counter_solver.hpp"
#include "engine/verifier/invariant_checker.hpp"
#include "engine/verifier/octagons/octagon_evaluation.hpp"
#include "engine/verifier/rule_strategy.hpp"
#include "engine/verifier/whole_relations.hpp"
#include "engine/verifier/witness_checker.hpp"

namespace rtcheck::engine {
namespace {

Interval widest_range(const Goal& goal) {
  return goal.measures() ? Interval{} : Interval::exactly(0);
}

bool multiplies(const Program& program) {
  return std::ranges::any_of(program.relations().ids(), [&](RelationId relation) {
    return std::ranges::any_of(program.rules_of(relation), [](const Rule* rule) {
      return std::ranges::count(rule->body, Literal::Kind::product, &Literal::kind) > 0;
    });
  });
}

/// One question, from the search for evidence to its checking.
class Verification {
 public:
  Verification(Evaluation& evaluation, const Goal& goal, const Settings& settings)
      : evaluation_(evaluation),
        context_(evaluation.context),
        goal_(goal),
        settings_(settings),
        pass_(first_pass(settings)),
        findings_{.outer = widest_range(goal)} {}

  Report run() && {
    attempt([&] { settings_.textbook ? follow_the_papers() : use_accelerations(); });
    report_.inconclusive.bound = pass_.bound;
    report_.outer = findings_.outer;
    if (is_replayed(findings_.least, findings_.inner.low) &&
        is_replayed(findings_.greatest, findings_.inner.high)) {
      report_.inner = findings_.inner;
      report_.least = std::move(findings_.least);
      report_.greatest = std::move(findings_.greatest);
      // With a budget of its own, so that what was found late is still checked.
      attempt([&] { report_.is_settled = findings_.is_settled() && is_outer_confirmed(); });
    }
    return std::move(report_);
  }

 private:
  void attempt(const auto& work) {
    context_.budget = Budget(settings_.allowance);
    try {
      work();
    } catch (const Interrupted& interrupted) {
      report_.inconclusive.cause = unknown_cause_of(interrupted.cause());
      report_.inconclusive.rests_on_input = false;
    }
    report_.steps += context_.budget.spent();
  }

  void note_imprecision() {
    report_.inconclusive.cause = unknown_cause_of(evaluation_.imprecision);
    report_.inconclusive.rests_on_input = evaluation_.imprecision.read_input;
  }

  void follow_the_papers() {
    auto flat = goal_.pattern.size() == (goal_.measures() ? 1 : 0)
                    ? counter::flatten(evaluation_.program, {&goal_.relation, 1}, nullptr, context_)
                    : std::nullopt;
    if (flat) {
      octagons_ = OctagonEvaluation::of(evaluation_.program, std::move(*flat), goal_.relation,
                                        pass_.bound, context_);
    }
    if (octagons_) {
      octagons_->settle(findings_);
      report_.inconclusive.cause = UnknownCause::recursion_bound;
    } else {
      rules_.derive(goal_, pass_, findings_);
      note_imprecision();
    }
  }

  /// A counter system gets most of the budget. The rest is for the search that takes any program,
  /// which is quicker where values stay ground.
  void use_accelerations() {
    Budget& budget = context_.budget;
    budget.within(
        settings_.bound ? std::min(budget.left() / 2, counter::steps_under_a_bound)
                        : budget.left() / 3 * 2,
        [&] {
          if (auto flat =
                  counter::flatten(evaluation_.program, {&goal_.relation, 1}, &goal_, context_)) {
            counters_.emplace(evaluation_.program, std::move(*flat), true, context_);
            for (auto share = counter::first_share; counters_->take_turn(share, findings_);) {
              share *= 2;
            }
          }
        });
    if (!findings_.is_settled()) {
      rules_.search(goal_, pass_, findings_);
      note_imprecision();
    }
  }

  bool is_replayed(const std::optional<Witness>& witness, const std::optional<Integer>& value) {
    if (findings_.inner.is_empty() || !value) {
      return true;
    }
    std::vector<Value> tuple = goal_.pattern;
    std::ranges::replace_if(tuple, &Value::is_unbound, context_.pool.integer(*value));
    const auto fault = fault_in(witness.value_or(Witness{}), goal_.relation, tuple,
                                evaluation_.program, context_.pool);
    if (fault) {
      report_.inconclusive.rejection = "the checker rejected a trace: " + std::string(*fault);
    }
    return !fault;
  }

  bool is_outer_confirmed() {
    // The papers' range is given as they compute it: its thousands of tuples take far longer to
    // check than to find.
    if (!findings_.invariant || (octagons_ && !findings_.outer.is_empty())) {
      return true;
    }
    Claims claims = std::exchange(findings_.invariant, nullptr)();
    if (counters_) {
      std::ranges::move(rules_.search_all(counters_->flat().unfolded, pass_),
                        std::back_inserter(claims));
    }
    InvariantChecker checker(evaluation_, claims, pass_.bound);
    if (!checker.is_inductive() ||
        spanning(checker.outer_range(goal_), findings_.outer) != findings_.outer) {
      // With products, a true inclusion can be missed.
      report_.inconclusive.cause = UnknownCause::product_bound;
      report_.inconclusive.rejection =
          multiplies(evaluation_.program) ? "" : "the invariant could not be confirmed";
      report_.outer = widest_range(goal_);
      return false;
    }
    report_.trusted.assign(checker.trusted().begin(), checker.trusted().end());
    report_.invariant = std::move(claims);
    return true;
  }

  Evaluation& evaluation_;
  Context& context_;
  const Goal& goal_;
  const Settings& settings_;
  Pass pass_;
  RuleStrategy rules_{evaluation_};
  std::optional<counter::CounterSolver> counters_;
  std::optional<OctagonEvaluation> octagons_;
  Findings findings_;
  Report report_;
};

}  // namespace

Report Verifier::verify(const Goal& goal, const Settings& settings) {
  return Verification(evaluation_, goal, settings).run();
}

Contents Verifier::evaluate(std::span<const RelationId> relations, const Settings& settings) {
  return evaluate_whole(evaluation_, relations, settings);
}

bool Verifier::is_inductive(const Contents& contents, const Settings& settings) {
  context().budget = Budget(settings.allowance);
  try {
    return InvariantChecker(evaluation_, contents.claims, contents.inconclusive.bound)
        .is_inductive();
  } catch (const Interrupted&) {
    return false;
  }
}

}  // namespace rtcheck::engine
