#include "engine/verifier/whole_relations.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include "engine/constraints/matching.hpp"
#include "engine/verifier/counter/counter_solver.hpp"
#include "engine/verifier/measure.hpp"
#include "engine/verifier/octagons/octagon_evaluation.hpp"
#include "engine/verifier/rule_strategy.hpp"

namespace rtcheck::engine {
namespace {

constexpr std::uint64_t budget_parts = 8;

class WholeRelations {
 public:
  WholeRelations(Evaluation& evaluation, std::span<const RelationId> relations,
                 const Settings& settings)
      : evaluation_(evaluation),
        context_(evaluation.context),
        relations_(relations),
        settings_(settings),
        pass_(first_pass(settings)) {}

  Contents run() && {
    context_.budget = Budget(settings_.allowance);
    contents_.inconclusive = {.cause = UnknownCause::recursion_bound, .bound = pass_.bound};
    try {
      if (settings_.textbook) {
        follow_the_papers();
      } else if (!explore_counters()) {
        search();
      }
    } catch (const Interrupted& interrupted) {
      contents_.inconclusive.cause = unknown_cause_of(interrupted.cause());
    }
    if (!claims_) {
      keep_only_lower_bounds();
    }
    arrange();
    return std::move(contents_);
  }

 private:
  void follow_the_papers() {
    auto flat = counter::flatten(evaluation_.program, relations_, nullptr, context_);
    auto octagons = flat ? OctagonEvaluation::of(evaluation_.program, std::move(*flat),
                                                 none<RelationId>, pass_.bound, context_)
                         : std::nullopt;
    if (octagons) {
      claims_ = octagons->bounds();
    } else {
      keep(rules_.derive_all(relations_, pass_));
    }
  }

  /// Tries the relations as a counter system. Returns whether that gave exact bounds.
  bool explore_counters() {
    Budget& budget = context_.budget;
    budget.within(
        std::min(budget.left() / budget_parts,
                 settings_.bound ? counter::steps_under_a_bound : budget.left()),
        [&] {
          auto flat = counter::flatten(evaluation_.program, relations_, nullptr, context_);
          if (!flat) {
            return;
          }
          counter::CounterSolver solver(evaluation_.program, std::move(*flat), false, context_);
          bool is_exact = false;
          for (auto share = counter::first_share; !is_exact; share *= 2) {
            is_exact = solver.take_turn(share);
            auto bounds =
                is_exact || (!claims_ && !settings_.bound) ? solver.bounds() : std::nullopt;
            if (bounds) {
              std::ranges::move(rules_.search_all(solver.flat().unfolded, pass_),
                                std::back_inserter(*bounds));
              claims_ = std::move(bounds);
              contents_.inconclusive.cause = UnknownCause::budget;
            }
          }
          is_exact_ = true;
        });
    return is_exact_;
  }

  void search() {
    Budget& budget = context_.budget;
    const Rule reader = reading_clause(relations_).rule;
    const bool has_bounds = claims_.has_value();
    const Bound first = pass_.bound;
    const std::uint64_t step_limit = budget.spent() + (budget.left() / budget_parts);
    pass_.is_accelerated = true;
    deepen(evaluation_, reader, pass_, [&] {
      bool is_cut = true;
      const auto pass = [&] {
        Claims claims = rules_.search_all(relations_, pass_);
        is_cut = evaluation_.imprecision.is_cut();
        if (!is_cut || (!has_bounds && pass_.bound.limit() == first.limit())) {
          keep(std::move(claims));
        }
      };
      if (!claims_ || !pass_.delays_widening) {
        pass();
        return is_cut;
      }
      return budget.until(step_limit, pass) && is_cut;
    });
  }

  void keep(Claims claims) {
    claims_ = std::move(claims);
    contents_.inconclusive = {.cause = unknown_cause_of(evaluation_.imprecision),
                              .bound = pass_.bound,
                              .rests_on_input = evaluation_.imprecision.read_input};
  }

  /// An upper bound is valid only once it is complete.
  void keep_only_lower_bounds() {
    context_.budget = Budget({.steps = settings_.allowance.steps});
    contents_.is_cut_short = true;
    claims_ = settings_.textbook ? Claims{} : rules_.partial_claims();
  }

  /// Puts the claims on the whole of the wanted relations first.
  void arrange() {
    context_.budget = Budget({.steps = settings_.allowance.steps / 2});
    std::map<RelationId, Claim> whole;
    Claims others;
    for (Claim& claim : std::move(claims_).value_or(Claims{})) {
      if (std::ranges::all_of(claim.pattern, &Value::is_unbound) &&
          !whole.contains(claim.relation)) {
        whole[claim.relation] = std::move(claim);
      } else {
        others.push_back(std::move(claim));
      }
    }
    for (const RelationId relation : relations_) {
      const std::size_t arity = evaluation_.program.relations()[relation].arity;
      auto found = whole.extract(relation);
      contents_.claims.push_back(found ? std::move(found.mapped())
                                       : Claim{.relation = relation,
                                               .pattern = std::vector<Value>(arity),
                                               .upper = {every_tuple(arity)}});
      drop_empty_tuples(contents_.claims.back());
      contents_.is_exact.push_back(is_exact_ || bounds_meet(contents_.claims.back()));
    }
    std::ranges::move(std::views::values(whole), std::back_inserter(contents_.claims));
    std::ranges::move(others, std::back_inserter(contents_.claims));
  }

  /// A tuple with products may have no solution.
  void drop_empty_tuples(Claim& claim) {
    const auto is_empty = [&](const Tuple& tuple) {
      try {
        return !is_linear(tuple.rows) && is_covered_by_trial(tuple, {}, context_);
      } catch (const Interrupted&) {
        return false;
      }
    };
    std::erase_if(claim.lower, is_empty);
    std::erase_if(claim.upper, is_empty);
  }

  bool bounds_meet(const Claim& claim) {
    try {
      AnswerSets sets(context_);
      const SetId lower = sets.assume(claim.lower, Certainty::possible);
      return std::ranges::all_of(claim.upper | std::views::reverse, [&](const Tuple& tuple) {
        return sets.covers(lower, tuple, Certainty::possible) ||
               is_covered(tuple, claim.lower, context_);
      });
    } catch (const Interrupted&) {
      return false;
    }
  }

  Evaluation& evaluation_;
  Context& context_;
  std::span<const RelationId> relations_;
  const Settings& settings_;
  Pass pass_;
  RuleStrategy rules_{evaluation_};
  std::optional<Claims> claims_;
  bool is_exact_ = false;
  Contents contents_;
};

}  // namespace

Contents evaluate_whole(Evaluation& evaluation, std::span<const RelationId> relations,
                        const Settings& settings) {
  return WholeRelations(evaluation, relations, settings).run();
}

}  // namespace rtcheck::engine
