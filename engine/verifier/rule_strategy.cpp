#include "engine/verifier/rule_strategy.hpp"

#include <algorithm>

#include "engine/datalog/strata.hpp"
#include "engine/verifier/measure.hpp"

namespace rtcheck::engine {

void RuleStrategy::search(const Goal& goal, Pass& pass, Findings& findings) {
  Budget& budget = evaluation_.context.budget;
  const bool is_positive = !negates(evaluation_.program, goal.relation);
  pass.is_accelerated = true;
  deepen(evaluation_, measuring_clause(goal).rule, pass, [&] {
    const std::uint64_t before = budget.spent();
    const SetId answers = search_once(goal, pass, findings);
    const Interval outer = findings.is_settled()
                               ? findings.outer
                               : outer_measure(evaluation_, answers, goal.measured_column());
    if (findings.outer.intersect(outer) != findings.outer) {
      findings.confine(outer, [claims = table_claims()] { return claims; });
    }
    const Imprecision imprecision = evaluation_.imprecision;
    const bool is_cut = imprecision.is_cut();
    if (is_cut && pass.delays_widening && is_positive) {
      budget.within(budget.spent() - before, [&] { probe(goal, pass, findings); });
      evaluation_.imprecision = imprecision;
    }
    return is_cut && !findings.is_settled();
  });
}

/// Tries deeper bounds for the lower bound alone, which costs far less than computing both.
void RuleStrategy::probe(const Goal& goal, Pass pass, Findings& findings) {
  pass.wanted = Certainty::certain;
  while (!findings.is_settled() && deepen_bound(pass)) {
    search_once(goal, pass, findings);
  }
}

SetId RuleStrategy::search_once(const Goal& goal, const Pass& pass, Findings& findings) {
  evaluation_.begin(pass);
  const SetId answers = search_.answer(goal.relation, goal.pattern);
  reach(answers, goal.measured_column(), false, findings);
  return answers;
}

void RuleStrategy::derive(const Goal& goal, const Pass& pass, Findings& findings) {
  const Draft draft = measuring_clause(goal);
  const Plan plan{draft.rule.body.data()};
  const auto column = column_of_measuring_clause(goal);
  BottomUp bottom_up(evaluation_);
  bottom_up.spare(goal.relation);
  evaluation_.begin(pass);
  reach(bottom_up.attempt(draft.clause(), plan, Certainty::certain), column, true, findings);
  if (!findings.is_settled()) {
    evaluation_.begin(pass);
    const SetId upper = bottom_up.attempt(draft.clause(), plan, Certainty::possible);
    findings.confine(outer_measure(evaluation_, upper, column),
                     [claims = relation_claims(bottom_up)] { return claims; });
  }
}

/// Adds the set's certain answers to the findings. With `is_derived` (bottom-up), the set holds the
/// measuring clause's tuples, and the steps that derive it, D and M are dropped from a witness.
void RuleStrategy::reach(SetId set, std::optional<std::size_t> column, bool is_derived,
                         Findings& findings) {
  Context& context = evaluation_.context;
  std::vector<std::pair<AnswerId, Interval>> certain;
  Interval all = Interval::nothing();
  for (const AnswerId id : evaluation_.answers.all(set)) {
    if (evaluation_.answers.is_certain(id)) {
      all = spanning(
          all,
          certain.emplace_back(id, measure(evaluation_.answers.tuple(id), column, context).inner)
              .second);
    }
  }
  findings.reach(all, [&](const Integer& value) {
    const AnswerId answer = std::ranges::find_if(certain, [&](const auto& entry) {
                              return !entry.second.is_empty() &&
                                     (entry.second.low == value || entry.second.high == value);
                            })->first;
    std::vector<Value> tuple = evaluation_.answers.tuple(answer).values;
    if (column) {
      tuple[*column] = context.pool.integer(value);
    }
    Witness witness = witness_of(derivations_.build(evaluation_, answer, tuple), context.pool);
    std::erase_if(witness, [&](const WitnessStep& witness_step) {
      return is_derived &&
             witness_step.clause.rule->relation >= evaluation_.program.relations().next_id();
    });
    return std::optional(std::move(witness));
  });
}

Claims RuleStrategy::search_all(std::span<const RelationId> relations, const Pass& pass) {
  evaluation_.begin(pass);
  search_.clear();
  for (const RelationId relation : relations) {
    search_.complete(relation);
  }
  return table_claims();
}

Claims RuleStrategy::derive_all(std::span<const RelationId> relations, const Pass& pass) {
  const Draft reader = reading_clause(relations);
  BottomUp bottom_up(evaluation_);
  evaluation_.begin(pass);
  bottom_up.attempt(reader.clause(), {}, Certainty::possible);
  return relation_claims(bottom_up);
}

Claim RuleStrategy::claim_of(RelationId relation, std::vector<Value> pattern, SetId set) const {
  return {.relation = relation,
          .pattern = std::move(pattern),
          .lower = evaluation_.answers.tuples(set, Certainty::certain),
          .upper = evaluation_.answers.tuples(set, Certainty::possible)};
}

Claims RuleStrategy::table_claims() const {
  Claims claims;
  const Tables& tables = search_.tables();
  for (const TableId id : tables.ids()) {
    if (const Values call = tables.call(id); tables.is_final(id)) {
      claims.push_back(
          claim_of(tables[id].relation, {call.begin(), call.end()}, tables[id].answers));
    }
  }
  return claims;
}

Claims RuleStrategy::partial_claims() const {
  Claims claims;
  const Tables& tables = search_.tables();
  for (const TableId id : tables.ids()) {
    const Values call = tables.call(id);
    if (!std::ranges::all_of(call, &Value::is_unbound)) {
      continue;
    }
    // A cycle through negation has the most to show at the end of its previous round.
    const bool is_final = tables.is_final(id);
    Claim& claim = claims.emplace_back(claim_of(
        tables[id].relation, {call.begin(), call.end()},
        is_final || tables[id].previous == none<SetId> ? tables[id].answers : tables[id].previous));
    if (!is_final) {
      claim.upper = {every_tuple(call.size())};
    }
  }
  return claims;
}

Claims RuleStrategy::relation_claims(const BottomUp& bottom_up) const {
  Claims claims;
  const auto& relations = evaluation_.program.relations();
  for (const RelationId id : relations.ids()) {
    if (const SetId set = bottom_up.answers_of(id); set != none<SetId>) {
      claims.push_back(claim_of(id, std::vector<Value>(relations[id].arity), set));
    }
  }
  return claims;
}

}  // namespace rtcheck::engine
