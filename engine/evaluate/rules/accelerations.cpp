#include "engine/evaluate/rules/accelerations.hpp"

#include <algorithm>

#include "engine/datalog/analysis/finiteness.hpp"
#include "engine/datalog/strata.hpp"

namespace rtcheck::engine {

Accelerations::Accelerations(const Program& program, std::span<const RelationId> roots,
                             Context& context) {
  Finiteness finiteness(program, roots, FinitenessAnalysis::combined, context);
  for (const std::vector<RelationId>& stratum : strata_below(program, roots)) {
    if (!is_recursive(program, stratum.front())) {
      continue;
    }
    if (std::ranges::all_of(stratum, [&](RelationId id) { return finiteness.is_finite(id); })) {
      finite_.insert(program.stratum(stratum.front()));
    }
    for (const RelationId relation : stratum) {
      for (const Clause clause : program.clauses_of(relation)) {
        if (auto loop = may_loop(*clause.rule) && is_known_to_pass(clause.origin, context.filter)
                            ? find_self_loop(clause, context)
                            : std::nullopt) {
          const SelfLoop& kept =
              loops_.emplace(std::pair(clause.rule, clause.constants), std::move(*loop))
                  .first->second;
          by_closure_[&kept.closure] = &kept;
        }
      }
    }
  }
}

Clause Accelerations::accelerated(Clause clause) const {
  if (const auto found = loops_.find({clause.rule, clause.constants}); found != loops_.end()) {
    clause.rule = &found->second.closure;
  }
  return clause;
}

const SelfLoop* Accelerations::loop_of(const Rule* closure) const {
  const auto found = by_closure_.find(closure);
  return found == by_closure_.end() ? nullptr : found->second;
}

}  // namespace rtcheck::engine
