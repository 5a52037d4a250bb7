#include "engine/evaluate/rules/plan.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace rtcheck::engine {
namespace {

/// When a literal should run, given the variables known so far. Lower runs sooner.
enum class Priority : std::uint8_t {
  ground_builtin,
  ground_negation,
  indexed_atom,
  /// The atom finds the owners of a known member among facts.
  reversed_atom,
  /// The atom needs all the members of a role that is derived.
  gathering_atom,
  any_atom,
  open_builtin,
  open_negation,
};

class Planner {
 public:
  Planner(const Program& program, const Rule& rule, Tests tests)
      : program_(program),
        rule_(rule),
        tests_(tests),
        is_known_(rule.variables.size()),
        uses_(rule.variables.size()) {
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      for (const Term term : rule.body[position].terms) {
        if (term.is_variable()) {
          uses_[term.index].push_back(position);
        }
      }
      priorities_.push_back(priority_of(rule.body[position]));
      waiting_.emplace(priorities_.back(), position);
    }
  }

  Plan run(Values call) && {
    for (std::size_t column = 0; column < call.size(); ++column) {
      if (call[column].is_constant()) {
        learn(rule_.head[column]);
      }
    }
    Plan plan;
    while (!waiting_.empty()) {
      plan.push_back(&rule_.body[waiting_.extract(waiting_.begin()).value().second]);
      for (const Term term : plan.back()->terms) {
        learn(term);
      }
    }
    return plan;
  }

 private:
  [[nodiscard]] bool lacks_value(Term term) const {
    return term.is_variable() && !is_known_[term.index];
  }

  [[nodiscard]] Priority priority_of_atom(const Literal& literal) const {
    const auto is_unknown = [&](Term term) { return lacks_value(term); };
    const std::span terms(literal.terms);
    const std::size_t inputs = program_.relations()[literal.relation].inputs;
    const bool is_indexed = std::ranges::none_of(terms.first(inputs), is_unknown);
    // A trace keeps the order in which a statement is written.
    if (inputs != 1 || terms.size() < 2 || tests_ == Tests::last) {
      return is_indexed ? Priority::indexed_atom : Priority::any_atom;
    }
    const bool is_reversible = program_.is_reversible(literal.relation);
    if (is_unknown(terms[1]) && !is_reversible) {
      return is_indexed ? Priority::gathering_atom : Priority::any_atom;
    }
    if (is_indexed) {
      return Priority::indexed_atom;
    }
    return is_reversible && !is_unknown(terms[1]) ? Priority::reversed_atom : Priority::any_atom;
  }

  [[nodiscard]] Priority priority_of(const Literal& literal) const {
    const auto is_unknown = [&](Term term) { return lacks_value(term); };
    const std::span terms(literal.terms);
    if (literal.reads_relation() && !literal.negated) {
      return priority_of_atom(literal);
    }
    const auto unknowns = std::ranges::count_if(terms, is_unknown);
    const bool is_deferred = tests_ == Tests::last && literal.label != none<Label>;
    if (literal.reads_relation()) {
      return unknowns == 0 && !is_deferred ? Priority::ground_negation : Priority::open_negation;
    }
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if(terms, is_unknown) - terms.begin());
    const bool is_ready = literal.computes(first) ? unknowns <= 1 : unknowns == 0 && !is_deferred;
    return is_ready ? Priority::ground_builtin : Priority::open_builtin;
  }

  void learn(Term term) {
    if (!term.is_variable() || is_known_[term.index]) {
      return;
    }
    is_known_[term.index] = true;
    for (const std::size_t position : uses_[term.index]) {
      if (waiting_.erase({priorities_[position], position}) > 0) {
        priorities_[position] = priority_of(rule_.body[position]);
        waiting_.emplace(priorities_[position], position);
      }
    }
  }

  const Program& program_;
  const Rule& rule_;
  Tests tests_;
  std::vector<bool> is_known_;
  std::vector<std::vector<std::size_t>> uses_;
  std::vector<Priority> priorities_;
  std::set<std::pair<Priority, std::size_t>> waiting_;
};

}  // namespace

Plan make_plan(const Program& program, const Rule& rule, Values call, Tests tests) {
  return Planner(program, rule, tests).run(call);
}

const Plan& PlanCache::plan_for(const Rule& rule, Values call, Tests tests) {
  call = call.first(std::min<std::size_t>(call.size(), std::numeric_limits<std::uint64_t>::digits));
  std::uint64_t known = 0;
  for (const Value column : call) {
    known = (known << 1U) | (column.is_constant() ? 1U : 0U);
  }
  const auto [entry, is_new] = plans_.try_emplace({&rule, known, tests});
  if (is_new) {
    entry->second = make_plan(*program_, rule, call, tests);
  }
  return entry->second;
}

}  // namespace rtcheck::engine
