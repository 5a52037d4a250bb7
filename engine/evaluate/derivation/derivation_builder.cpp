#include "engine/evaluate/derivation/derivation_builder.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "engine/constraints/satisfiability.hpp"

namespace rtcheck::engine {
namespace {

Value value_of(const Evaluation& evaluation, const Reason& reason, Term term) {
  if (term.is_variable()) {
    return evaluation.provenance.values[reason.variables][term.index];
  }
  return term.kind == Term::Kind::constant ? reason.clause.constant(term)
                                           : evaluation.parameters[term.index];
}

/// A solution of the reason's store in which its head is the tuple.
Store solution_for(const Evaluation& evaluation, const Reason& reason, Values tuple) {
  Store store = reason.store->fork();
  const bool fits =
      std::ranges::equal(reason.clause.rule->head, tuple, [&](Term term, Value value) {
        return value.is_ignored() || store.equate(value_of(evaluation, reason, term), value);
      });
  if (!fits || !choose_solution(store)) {
    throw std::logic_error("a tuple of the lower bound has no derivation");
  }
  return store;
}

}  // namespace

// A premise is older than its conclusion. So when the latest answer is taken first, all demands
// on an answer are known before any is met, and equal ones follow each other.
const Derivation& DerivationBuilder::build(Evaluation& evaluation, AnswerId goal, Values tuple) {
  derivation_.steps.clear();
  derivation_.values.clear();
  derivation_.premises.clear();
  tuples_.clear();
  demands_.clear();
  Demand met{.answer = goal, .tuple = tuples_.add(tuple), .slot = {}};
  add_step(evaluation, met);
  while (!demands_.empty()) {
    std::ranges::pop_heap(demands_, by_answer());
    const Demand demand = demands_.back();
    demands_.pop_back();
    if (by_answer()(demand, met)) {
      add_step(evaluation, met = demand);
    }
    derivation_.premises[demand.slot].front() = id_at<StepId>(derivation_.steps.size() - 1);
  }
  return derivation_;
}

void DerivationBuilder::add_step(Evaluation& evaluation, const Demand& demand) {
  const Provenance& provenance = evaluation.provenance;
  const Reason& reason = provenance.reasons[demand.answer];
  evaluation.context.budget.spend(1 + (reason.variables.size / 4));
  const auto solution = reason.store
                            ? std::optional(solution_for(evaluation, reason, tuples_[demand.tuple]))
                            : std::nullopt;
  const auto write = [&](Arena<Value>& arena, const auto& values) {
    const std::size_t begin = arena.size();
    for (const Value value : values) {
      arena.push(solution ? solution->resolve(value) : value);
    }
    return arena.since(begin);
  };

  const std::size_t first_premise = derivation_.premises.size();
  for (PremiseId id = reason.last_premise; id != none<PremiseId>;
       id = provenance.premises[id].previous) {
    const Premise& premise = provenance.premises[id];
    demands_.push_back({.answer = premise.answer,
                        .tuple = write(tuples_, provenance.values[premise.columns]),
                        .slot = derivation_.premises.add({&none<StepId>, 1})});
    std::ranges::push_heap(demands_, by_answer());
  }
  const auto head = reason.clause.rule->head | std::views::transform([&](Term term) {
                      return value_of(evaluation, reason, term);
                    });
  const StepId id = derivation_.steps.add(
      {.clause = reason.clause,
       .variables = write(derivation_.values, provenance.values[reason.variables]),
       .head = write(derivation_.values, head),
       .premises = derivation_.premises.since(first_premise)});
  if (evaluation.pass.is_accelerated) {
    restate_loop(evaluation, derivation_.steps[id]);
  }
}

/// Turns a step of a closure into a repeated step of its original clause.
void DerivationBuilder::restate_loop(Evaluation& evaluation, Step& step) {
  const SelfLoop* loop = evaluation.accelerations.loop_of(step.clause.rule);
  if (loop == nullptr) {
    return;
  }
  ValuePool& pool = evaluation.context.pool;
  const Integer more = pool.number(derivation_.values[step.variables][loop->strides.size()]);
  step.clause.rule = loop->original;
  step.variables.size = static_cast<std::uint32_t>(loop->strides.size());
  if (more != 0) {
    const std::size_t begin = derivation_.values.size();
    for (const Integer& stride : loop->strides) {
      derivation_.values.push(pool.integer(stride));
    }
    step.strides = derivation_.values.since(begin);
    step.count = pool.integer(more + 1);
  }
}

}  // namespace rtcheck::engine
