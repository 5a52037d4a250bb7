#include "engine/eval/deepening.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

constexpr Bound first_bound{-32};
constexpr Bound textbook_bound{-30};
constexpr Bound last_bound{-(std::int64_t{1} << 41U)};
/// Passes cost about as much as their bound, so all earlier ones cost a third of the last.
constexpr std::int64_t deepening_factor = 4;
constexpr std::uint64_t least_share = 2'000'000;

void forget_shortcuts(Evaluation& evaluation) {
  if (!evaluation.shortcuts.is_empty()) {
    for (const Rule* closure : evaluation.shortcuts.closures()) {
      evaluation.plans.forget(closure);
    }
    evaluation.shortcuts = {};
  }
}

/// A finite relation may be vast, and closures can cost more than they save. So shortcuts get only
/// a share of the budget, and a plain pass follows if that is not enough.
class Deepening {
 public:
  Deepening(Evaluation& evaluation, const Rule& goal, Pass& pass, const std::function<bool()>& run)
      : evaluation_(evaluation),
        goal_(goal),
        pass_(pass),
        run_(run),
        has_looked_(pass.bounds_everything) {}

  /// Whether a deeper bound could help.
  bool try_bound(bool needs_a_pass) {
    Budget& budget = evaluation_.context.budget;
    const std::uint64_t share =
        has_paid_ || !pass_.is_patient ? budget.left() : std::max(least_share, budget.spent() / 4);
    bool goes_on = true;
    has_paid_ = false;
    if (needs_a_pass || evaluation_.gaps.bound_cut_recursion) {
      budget.within(std::min(share, budget.left() / 2), [&] {
        look();
        pass_.takes_shortcuts = !evaluation_.shortcuts.is_empty();
        goes_on = !pass_.takes_shortcuts || run_();
        has_paid_ = pass_.takes_shortcuts;
      });
    }
    if (has_paid_ || !needs_a_pass) {
      return goes_on;
    }
    pass_.takes_shortcuts = false;
    return run_();
  }

 private:
  void look() {
    if (has_looked_) {
      return;
    }
    std::vector<RelationId> roots;
    for (const Literal& literal : goal_.body) {
      if (literal.reads_relation()) {
        roots.push_back(literal.relation);
      }
    }
    evaluation_.shortcuts = Shortcuts(evaluation_.program, roots, evaluation_.context);
    has_looked_ = true;
  }

  Evaluation& evaluation_;
  const Rule& goal_;
  Pass& pass_;
  const std::function<bool()>& run_;
  bool has_looked_;
  /// Whether the last pass with shortcuts was finished.
  bool has_paid_ = false;
};

}  // namespace

Doubt doubt_of(Interruption cause) {
  switch (cause) {
    case Interruption::budget: return Doubt::budget;
    case Interruption::deadline: return Doubt::deadline;
    case Interruption::cancelled: return Doubt::cancelled;
    case Interruption::number_too_large: return Doubt::number_too_large;
  }
  return Doubt::budget;
}

Doubt doubt_of(const Gaps& gaps) {
  if (gaps.product_was_too_large) {
    return Doubt::number_too_large;
  }
  if (gaps.bound_cut_recursion) {
    return Doubt::recursion_bound;
  }
  return gaps.bound_cut_product ? Doubt::product_bound : Doubt::undefined;
}

Pass first_pass(const Settings& settings) {
  return {.bound = settings.bound.value_or(settings.textbook ? textbook_bound : first_bound),
          .is_patient = !settings.bound && !settings.textbook,
          .bounds_everything = settings.textbook};
}

void deepen(Evaluation& evaluation, const Rule& goal, Pass& pass,
            const std::function<bool()>& run) {
  forget_shortcuts(evaluation);
  // Most requests meet no bound, and must not pay for the search for shortcuts.
  const bool is_eager = std::exchange(pass.takes_shortcuts, false);
  if (!is_eager && !run()) {
    return;
  }
  Deepening deepening(evaluation, goal, pass, run);
  for (bool needs_a_pass = is_eager; deepening.try_bound(needs_a_pass) && pass.is_patient &&
                                     pass.bound.limit() > last_bound.limit();
       needs_a_pass = true) {
    pass.bound = Bound(pass.bound.limit() * deepening_factor);
  }
}

}  // namespace rtcheck::engine
