#include "engine/eval/deepening.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

constexpr Bound first_bound{-32};
constexpr Bound textbook_bound{-30};
constexpr Bound last_bound{-(std::int64_t{1} << 41U)};
/// Passes cost about as much as their bound, so all earlier ones cost a third of the last.
constexpr std::int64_t deepening = 4;
constexpr std::uint64_t least_share = 2'000'000;

void find_shortcuts(Evaluation& evaluation, const Rule& goal) {
  std::vector<RelationId> roots;
  for (const Literal& literal : goal.body) {
    if (literal.reads_relation()) {
      roots.push_back(literal.relation);
    }
  }
  evaluation.shortcuts = Shortcuts(evaluation.program, roots, evaluation.context);
}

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

// A finite relation may be vast, and closures can be costlier than the steps that they save. So
// shortcuts get only a share of the budget, and the plain passes go on whatever becomes of them.
void deepen(Evaluation& evaluation, const Rule& goal, Pass& pass, const std::function<bool()>& run) {
  Budget& budget = evaluation.context.budget;
  if (!evaluation.shortcuts.is_empty()) {
    for (const Rule* closure : evaluation.shortcuts.closures()) {
      evaluation.plans.forget(closure);
    }
    evaluation.shortcuts = {};
  }
  bool has_looked = pass.bounds_everything;
  for (bool goes_on = run(); goes_on; goes_on = run()) {
    const std::uint64_t share =
        pass.is_patient ? std::max(least_share, budget.spent() / 4) : budget.left();
    if (evaluation.gaps.bound_cut_recursion) {
      budget.within(std::min(share, budget.left() / 2), [&] {
        if (!has_looked) {
          find_shortcuts(evaluation, goal);
          has_looked = true;
        }
        pass.takes_shortcuts = !evaluation.shortcuts.is_empty();
        goes_on = !pass.takes_shortcuts || run();
      });
    }
    if (!goes_on || !pass.is_patient || pass.bound.limit() <= last_bound.limit()) {
      return;
    }
    pass.takes_shortcuts = false;
    pass.bound = Bound(pass.bound.limit() * deepening);
  }
}

}  // namespace rtcheck::engine
