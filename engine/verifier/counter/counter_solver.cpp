#include "engine/verifier/counter/counter_solver.hpp"

#include "engine/verifier/counter/change_of_variables.hpp"
#include "engine/verifier/counter/claim_writer.hpp"
#include "engine/verifier/counter/hulls.hpp"
#include "engine/verifier/counter/witness_builder.hpp"

namespace rtcheck::engine::counter {
namespace {

constexpr std::uint64_t tidying_share = 500'000;

System reformulated(const FlatProgram& flat, bool has_goal, Regions& regions) {
  System system = build_system(flat, Control::in_states, regions);
  if (has_goal) {
    change_variables(system, regions);
  }
  return system;
}

/// The points of the goal that would widen what is known to occur.
std::vector<Region> news_beyond(const Interval& inner, std::size_t width) {
  if (inner.is_empty()) {
    return {Region{.width = width}};
  }
  std::vector<Region> rays;
  const auto add = [&](Interval ray) {
    rays.emplace_back(Region{.width = 1})
        .system.rows.push_back({.form = {{}}, .range = std::move(ray)});
  };
  if (inner.low) {
    add(Interval::at_most(*inner.low - 1));
  }
  if (inner.high) {
    add(Interval::at_least(*inner.high + 1));
  }
  return rays;
}

}  // namespace

CounterSolver::CounterSolver(const Program& program, FlatProgram flat, bool has_goal,
                             Context& context)
    : program_(&program),
      context_(&context),
      regions_(context.linear),
      flat_(std::move(flat)),
      system_(reformulated(flat_, has_goal, regions_)),
      forward_(system_, regions_),
      stepwise_(system_, regions_, Explorer::Mode::stepwise) {
  stepwise_.seed(StateId::start, {});
  forward_.seed(StateId::start, {});
}

bool CounterSolver::take_turn(std::uint64_t share, Findings& findings) {
  if (is_settled_by(forward_, share, findings)) {
    return false;
  }
  find_hulls(share);
  if (const std::optional<StateRegions> hulls = hulls_) {
    confine(findings, measure((*hulls)[StateId::goal]), [bound = *hulls] { return bound; });
  }
  context_->budget.within(share, [&] {
    for (Interval known;
         !findings.is_settled() && std::exchange(known, findings.inner) != findings.inner;) {
      search_backward(findings);
    }
  });
  return !findings.is_settled() && !is_settled_by(stepwise_, share, findings);
}

bool CounterSolver::take_turn(std::uint64_t share) {
  explore(forward_, share, nullptr);
  if (finished_ == nullptr && !hulls_) {
    find_hulls(share);
  }
  explore(stepwise_, share / 2, nullptr);
  return finished_ != nullptr;
}

/// Runs the explorer for one turn. True if the goal is settled, or nothing more can be found.
bool CounterSolver::is_settled_by(Explorer& explorer, std::uint64_t share, Findings& findings) {
  explore(explorer, share, &findings);
  if (finished_ != nullptr) {
    confine(findings, measure(explorer.reached(StateId::goal)),
            [this] { return tidied(finished_->reached()); });
  }
  return finished_ != nullptr || findings.is_settled();
}

void CounterSolver::explore(Explorer& explorer, std::uint64_t share, Findings* findings) {
  const std::size_t width = system_.states[StateId::goal].width();
  const std::size_t before = explorer.arrivals(StateId::goal);
  const auto has_news = [&] {
    return findings != nullptr && explorer.arrivals(StateId::goal) > before;
  };
  context_->budget.within(share, [&] {
    // The measured range is reported once in a turn, since each new end needs a witness.
    while (finished_ == nullptr && (width > 0 || !has_news())) {
      finished_ = explorer.advance() ? nullptr : &explorer;
    }
  });
  if (has_news()) {
    findings->reach(measure(explorer.reached(StateId::goal)), [&](const Integer& value) {
      return build_witness(flat_, system_, explorer.run_to(StateId::goal, Point(width, value)),
                           *context_);
    });
  }
}

void CounterSolver::find_hulls(std::uint64_t share) {
  context_->budget.within(share,
                          [&] { hulls_ = inductive_hulls(system_, forward_.reached(), regions_); });
}

void CounterSolver::search_backward(Findings& findings) {
  StateRegions bound;
  for (const StateId state : system_.states.ids()) {
    bound.add(hulls_ ? (*hulls_)[state]
                     : std::vector{Region{.width = system_.states[state].width()}});
  }
  const auto backward = std::make_shared<BackwardSearch>(
      system_, std::move(bound), news_beyond(findings.inner, system_.states[StateId::goal].width()),
      regions_);
  if (const std::optional<Run> run = backward->search()) {
    const Point& end = run->back().to;
    findings.reach(Interval::exactly(end.empty() ? 0 : end.front()),
                   [&](const Integer&) { return build_witness(flat_, system_, *run, *context_); });
  } else {
    confine(findings, findings.inner, [backward] { return backward->tighter_bound(); });
  }
}

Interval CounterSolver::measure(const std::vector<Region>& at_goal) {
  Interval all = Interval::nothing();
  for (const Region& region : at_goal) {
    all = spanning(all, regions_.range_of(region));
  }
  return all;
}

StateRegions CounterSolver::tidied(StateRegions all) {
  // Tidying only makes the output shorter, so it gets a small share of the budget.
  context_->budget.within(std::min(context_->budget.left() / 4, tidying_share), [&] {
    for (std::vector<Region>& of_state : all) {
      of_state = regions_.tidy(of_state);
    }
  });
  return all;
}

void CounterSolver::confine(Findings& findings, const Interval& range,
                            std::function<StateRegions()> bound) {
  findings.confine(range, [this, bound = std::move(bound)] {
    ClaimWriter claims(*program_, flat_, system_, context_->pool);
    claims.add(bound(), &Claim::upper);
    return std::move(claims).finish();
  });
}

std::optional<Claims> CounterSolver::bounds() {
  if (finished_ == nullptr && !hulls_) {
    return std::nullopt;
  }
  const StateRegions lower = tidied((finished_ != nullptr ? *finished_ : forward_).reached());
  ClaimWriter claims(*program_, flat_, system_, context_->pool);
  claims.add(lower, &Claim::lower);
  claims.add(finished_ != nullptr ? lower : hulls_.value_or(lower), &Claim::upper);
  return std::move(claims).finish();
}

}  // namespace rtcheck::engine::counter
