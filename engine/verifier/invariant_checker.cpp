#include "engine/verifier/invariant_checker.hpp"

#include <algorithm>

#include "engine/evaluate/rules/atoms.hpp"
#include "engine/evaluate/rules/builtins.hpp"
#include "engine/evaluate/rules/conclusion.hpp"
#include "engine/evaluate/rules/threshold_counter.hpp"
#include "engine/verifier/measure.hpp"

namespace rtcheck::engine {

InvariantChecker::InvariantChecker(Evaluation& evaluation, const Claims& claims, Bound bound)
    : evaluation_(evaluation) {
  evaluation.begin({.bound = bound});
  for (const Claim& claim : claims) {
    claims_.emplace(std::pair(claim.relation, claim.pattern),
                    Loaded{.claim = &claim,
                           .upper = evaluation_.answers.assume(claim.upper, Certainty::possible)});
    const auto shape = claim.pattern | std::views::transform(&Value::is_constant);
    shapes_[claim.relation].emplace(shape.begin(), shape.end());
  }
}

bool InvariantChecker::is_inductive() {
  return std::ranges::all_of(std::views::values(claims_),
                             [&](const Loaded& loaded) { return is_kept(loaded); });
}

bool InvariantChecker::is_kept(const Loaded& loaded) {
  AnswerSets& answers = evaluation_.answers;
  const Claim& claim = *loaded.claim;
  if (std::ranges::all_of(claim.pattern, &Value::is_constant) &&
      answers.covers(loaded.upper, {.values = claim.pattern}, Certainty::possible)) {
    return true;
  }
  Tuple head;
  const Receiver stays_inside = [&](Branch& finished) {
    if (!finished.store && ground_head(evaluation_, finished, head.values)) {
      return answers.covers(loaded.upper, head, Certainty::possible);
    }
    const SetId derived = answers.add_set();
    finished.certainty = Certainty::possible;
    conclude(evaluation_, finished, {.set = derived});
    return answers.includes(loaded.upper, derived, Certainty::possible);
  };
  return std::ranges::all_of(
      evaluation_.program.candidates(claim.relation, claim.pattern), [&](const Clause& clause) {
        return run(clause, claim.pattern, evaluation_.plans.plan_for(*clause.rule, claim.pattern),
                   stays_inside);
      });
}

Interval InvariantChecker::outer_range(const Goal& goal) {
  const Draft draft = measuring_clause(goal);
  const SetId values = evaluation_.answers.add_set();
  run(draft.clause(), {}, {draft.rule.body.data()}, [&](Branch& finished) {
    conclude(evaluation_, finished, {.set = values});
    return true;
  });
  return outer_measure(evaluation_, values, column_of_measuring_clause(goal));
}

std::vector<InvariantChecker::Loaded*> InvariantChecker::claims_on(const Literal& atom,
                                                                   Branch& branch) {
  std::vector<Loaded*> found;
  for (const std::vector<bool>& shape : shapes_[atom.relation]) {
    evaluation_.context.budget.spend(4);
    std::vector<Value> pattern(shape.size());
    for (std::size_t column = 0; column < shape.size(); ++column) {
      const Value value =
          shape[column] ? branch.read(evaluation_, atom.terms[column]) : Value::unbound();
      pattern[column] = shape[column] && !value.is_constant() ? Value::ignored() : value;
    }
    for (auto [entry, end] = claims_.equal_range({atom.relation, pattern}); entry != end; ++entry) {
      found.push_back(&entry->second);
    }
  }
  return found;
}

void InvariantChecker::read(const Literal& atom, Loaded& loaded, Branch& branch, Branches& ways) {
  const AnswerSets& answers = evaluation_.answers;
  if (atom.negated) {
    if (loaded.lower == none<SetId>) {
      loaded.lower = evaluation_.answers.assume(loaded.claim->lower, Certainty::certain);
    }
    if (!loaded.claim->lower.empty()) {
      trusted_.insert(atom.relation);
    }
    if (exclude(evaluation_, branch, atom, loaded.lower, ways)) {
      ways.push_back(std::move(branch));
    }
    return;
  }
  ThresholdCounter counter;
  for (const AnswerId id : answers.all(loaded.upper)) {
    evaluation_.context.budget.spend(index_of(id) % 8 == 0 ? 1 : 0);
    if (atom.kind == Literal::Kind::threshold) {
      counter.add(evaluation_, branch, atom, id, [&](Branch& reached) {
        ways.push_back(reached);
        return true;
      });
    } else if (may_join(evaluation_, branch, atom, id)) {
      if (Branch joined = branch.fork(evaluation_); join(evaluation_, joined, atom, id)) {
        ways.push_back(std::move(joined));
      }
    }
  }
}

/// False as soon as the receiver gives false.
bool InvariantChecker::run(const Clause& clause, Values call, const Plan& plan,
                           const Receiver& receive) {
  std::vector<Position> pending(1);
  if (!pending.back().branch.start(evaluation_, clause, call)) {
    return true;
  }
  while (!pending.empty()) {
    Position at = std::move(pending.back());
    pending.pop_back();
    if (at.step == plan.size()) {
      if (!receive(at.branch)) {
        return false;
      }
      continue;
    }
    const Literal& literal = *plan[at.step];
    if (literal.reads_relation() && at.unread.empty()) {
      at.unread = claims_on(literal, at.branch);
      // A threshold reads one claim only: a second count would mistake the first one's premises for
      // its own.
      at.unread.resize(literal.kind == Literal::Kind::threshold
                           ? std::min<std::size_t>(1, at.unread.size())
                           : at.unread.size());
    }
    Branches ways;
    if (!at.unread.empty()) {
      read(literal, *at.unread.back(), at.branch, ways);
      at.unread.pop_back();
    } else if (literal.reads_relation() || apply_builtin(evaluation_, at.branch, literal, ways)) {
      ways.push_back(std::move(at.branch));
    }
    for (Branch& way : ways) {
      pending.push_back({.branch = std::move(way),
                         .step = at.step + (at.unread.empty() ? 1 : 0),
                         .unread = at.unread});
    }
  }
  return true;
}

}  // namespace rtcheck::engine
