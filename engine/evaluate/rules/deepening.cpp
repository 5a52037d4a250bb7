#include "engine/evaluate/rules/deepening.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

constexpr Bound textbook_bound{-30};
constexpr std::uint64_t least_share = 200'000;

void forget_accelerations(Evaluation& evaluation) {
  if (!evaluation.accelerations.is_empty()) {
    for (const Rule* closure : evaluation.accelerations.closures()) {
      evaluation.plans.forget(closure);
    }
    evaluation.accelerations = {};
  }
}

/// Alternates accelerated and plain passes. A finite relation may be vast, and closures can cost
/// more than they save. So an accelerated pass gets a share of the budget in proportion to what has
/// been spent, and a plain pass follows if that is not enough.
class Deepening {
 public:
  Deepening(Evaluation& evaluation, const Rule& goal, Pass& pass, const std::function<bool()>& run)
      : evaluation_(evaluation),
        goal_(goal),
        pass_(pass),
        run_(run),
        has_searched_(pass.bounds_everything) {}

  /// Follows a plain pass that did not settle the goal with an accelerated one at the same bound,
  /// if a recursion was cut. Returns whether a deeper bound could help.
  bool add_accelerations() {
    return !evaluation_.imprecision.bound_cut_recursion || !try_accelerations() || goes_on_;
  }

  /// Evaluates at the current bound, and returns whether a deeper one could help. With
  /// `takes_turns`, a long plain pass is abandoned for another try with accelerations.
  bool try_bound(bool takes_turns) {
    Budget& budget = evaluation_.context.budget;
    while (!try_accelerations()) {
      const bool has_alternative =
          takes_turns && !(has_searched_ && evaluation_.accelerations.is_empty());
      pass_.is_accelerated = false;
      if (budget.within(has_alternative ? least_share + (2 * budget.spent()) : budget.left(),
                        [&] { goes_on_ = run_(); })) {
        break;
      }
    }
    return goes_on_;
  }

 private:
  /// Whether an accelerated pass ran to its end.
  bool try_accelerations() {
    Budget& budget = evaluation_.context.budget;
    const std::uint64_t share =
        std::max(least_share, accelerated_pass_finished_ ? 8 * budget.spent() : budget.spent() / 2);
    accelerated_pass_finished_ = false;
    budget.within(std::min(pass_.delays_widening ? share : budget.left(), budget.left() / 2), [&] {
      find_accelerations();
      if (!evaluation_.accelerations.is_empty()) {
        pass_.is_accelerated = true;
        goes_on_ = run_();
        accelerated_pass_finished_ = true;
      }
    });
    return accelerated_pass_finished_;
  }

  void find_accelerations() {
    const ClauseFilter* filter = evaluation_.context.filter;
    const std::size_t checked =
        filter == nullptr || pass_.bounds_everything ? 0 : filter->checked_count();
    if (has_searched_ && checked == checked_at_search_) {
      return;
    }
    forget_accelerations(evaluation_);
    std::vector<RelationId> roots;
    for (const Literal& literal : goal_.body) {
      if (literal.reads_relation()) {
        roots.push_back(literal.relation);
      }
    }
    evaluation_.accelerations = Accelerations(evaluation_.program, roots, evaluation_.context);
    has_searched_ = true;
    checked_at_search_ = checked;
  }

  Evaluation& evaluation_;
  const Rule& goal_;
  Pass& pass_;
  const std::function<bool()>& run_;
  bool has_searched_;
  std::size_t checked_at_search_ = 0;
  bool goes_on_ = true;
  /// The last result of `try_accelerations`. Success earns the next try a larger share.
  bool accelerated_pass_finished_ = false;
};

}  // namespace

UnknownCause unknown_cause_of(const Imprecision& imprecision) {
  if (imprecision.product_was_too_large) {
    return UnknownCause::number_too_large;
  }
  if (imprecision.bound_cut_recursion) {
    return UnknownCause::recursion_bound;
  }
  return imprecision.bound_cut_product ? UnknownCause::product_bound : UnknownCause::undefined;
}

bool deepen_bound(Pass& pass) {
  constexpr std::int64_t last_limit = -(std::int64_t{1} << 41U);
  // If a pass costs in proportion to its bound, all earlier ones cost a third of the last.
  constexpr std::int64_t factor = 4;
  if (pass.bound.limit() <= last_limit) {
    return false;
  }
  pass.bound = Bound(pass.bound.limit() * factor);
  return true;
}

Pass first_pass(const Settings& settings) {
  return {.bound = settings.bound.value_or(settings.textbook ? textbook_bound : first_bound),
          .delays_widening = !settings.bound && !settings.textbook,
          .bounds_everything = settings.textbook};
}

void deepen(Evaluation& evaluation, const Rule& goal, Pass& pass,
            const std::function<bool()>& run) {
  forget_accelerations(evaluation);
  // Most requests meet no bound, and should be spared the cost of finding accelerations.
  const bool is_eager = std::exchange(pass.is_accelerated, false);
  if (!is_eager && !run()) {
    return;
  }
  Deepening deepening(evaluation, goal, pass, run);
  bool goes_on = is_eager ? deepening.try_bound(true) : deepening.add_accelerations();
  while (goes_on && pass.delays_widening && deepen_bound(pass)) {
    goes_on = deepening.try_bound(is_eager);
  }
}

}  // namespace rtcheck::engine
