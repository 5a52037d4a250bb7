#include "engine/evaluate/rules/deepening.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

constexpr Bound textbook_bound{-30};
constexpr std::uint64_t least_share = 200'000;

void forget_shortcuts(Evaluation& evaluation) {
  if (!evaluation.shortcuts.is_empty()) {
    for (const Rule* closure : evaluation.shortcuts.closures()) {
      evaluation.plans.forget(closure);
    }
    evaluation.shortcuts = {};
  }
}

/// A finite relation may be vast, and closures can cost more than they save. So shortcuts get a
/// share of the budget that follows what has been spent, and a plain pass follows if that is not
/// enough.
class Deepening {
 public:
  Deepening(Evaluation& evaluation, const Rule& goal, Pass& pass, const std::function<bool()>& run)
      : evaluation_(evaluation),
        goal_(goal),
        pass_(pass),
        run_(run),
        has_looked_(pass.bounds_everything) {}

  /// Whether a deeper bound could help, given that a plain pass at this one did not settle it.
  bool add_shortcuts() {
    return !evaluation_.gaps.bound_cut_recursion || !try_shortcuts() || goes_on_;
  }

  /// Whether a deeper bound could help. With `takes_turns`, a long plain pass gives way in turn.
  bool try_bound(bool takes_turns) {
    Budget& budget = evaluation_.context.budget;
    while (!try_shortcuts()) {
      const bool has_rival = takes_turns && !(has_looked_ && evaluation_.shortcuts.is_empty());
      pass_.takes_shortcuts = false;
      if (budget.within(has_rival ? least_share + (2 * budget.spent()) : budget.left(),
                        [&] { goes_on_ = run_(); })) {
        break;
      }
    }
    return goes_on_;
  }

 private:
  /// Whether a pass with them was finished.
  bool try_shortcuts() {
    Budget& budget = evaluation_.context.budget;
    const std::uint64_t share =
        std::max(least_share, has_paid_ ? 8 * budget.spent() : budget.spent() / 2);
    has_paid_ = false;
    budget.within(std::min(pass_.is_patient ? share : budget.left(), budget.left() / 2), [&] {
      look();
      if (!evaluation_.shortcuts.is_empty()) {
        pass_.takes_shortcuts = true;
        goes_on_ = run_();
        has_paid_ = true;
      }
    });
    return has_paid_;
  }

  void look() {
    const Gate* gate = evaluation_.context.gate;
    const std::size_t judged =
        gate == nullptr || pass_.bounds_everything ? 0 : gate->judged_count();
    if (has_looked_ && judged == judged_at_look_) {
      return;
    }
    forget_shortcuts(evaluation_);
    std::vector<RelationId> roots;
    for (const Literal& literal : goal_.body) {
      if (literal.reads_relation()) {
        roots.push_back(literal.relation);
      }
    }
    evaluation_.shortcuts = Shortcuts(evaluation_.program, roots, evaluation_.context);
    has_looked_ = true;
    judged_at_look_ = judged;
  }

  Evaluation& evaluation_;
  const Rule& goal_;
  Pass& pass_;
  const std::function<bool()>& run_;
  bool has_looked_;
  std::size_t judged_at_look_ = 0;
  bool goes_on_ = true;
  /// Whether the last pass with shortcuts was finished.
  bool has_paid_ = false;
};

}  // namespace

Doubt doubt_of(const Gaps& gaps) {
  if (gaps.product_was_too_large) {
    return Doubt::number_too_large;
  }
  if (gaps.bound_cut_recursion) {
    return Doubt::recursion_bound;
  }
  return gaps.bound_cut_product ? Doubt::product_bound : Doubt::undefined;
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
  bool goes_on = is_eager ? deepening.try_bound(true) : deepening.add_shortcuts();
  while (goes_on && pass.is_patient && deepen_bound(pass)) {
    goes_on = deepening.try_bound(is_eager);
  }
}

}  // namespace rtcheck::engine
