#include "engine/verifier/compare/comparison.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include "engine/constraints/matching.hpp"
#include "engine/constraints/projection.hpp"
#include "engine/constraints/satisfiability.hpp"
#include "engine/verifier/compare/shared_rules.hpp"

namespace rtcheck::engine {
namespace {

/// The most tuples tried from each pair of bounds, for one difference. Each costs two
/// verifications.
constexpr std::size_t max_candidates = 3;
constexpr std::uint64_t verification_parts = 16;
constexpr std::int64_t product_radius = 64;

using GroundTuple = std::vector<Value>;

class Comparer {
 public:
  Comparer(const Module& module, Verifier& verifier, const Settings& settings)
      : module_(module), verifier_(verifier), settings_(settings), brief_(settings) {
    brief_.allowance.steps =
        std::max<std::uint64_t>(1, settings.allowance.steps / verification_parts);
  }

  void evaluate(std::span<const RelationId> relations) {
    Contents contents = verifier_.evaluate(relations, settings_);
    const bool is_checked = verifier_.is_inductive(contents, settings_);
    for (std::size_t i = 0; i < relations.size(); ++i) {
      sides_[relations[i]] = {.bounds = std::move(contents.claims[i]), .is_checked = is_checked};
    }
  }

  Difference difference(RelationId more, RelationId fewer) {
    const auto& [mine, is_checked] = sides_[more];
    const Claim& theirs = sides_[fewer].bounds;
    if (is_checked && is_within(mine.upper, theirs.lower)) {
      return {.is_ruled_out = true};
    }
    // The pair of bounds most likely to give a real difference comes first.
    for (const auto& [inside, outside] :
         {std::pair(&mine.lower, &theirs.upper), std::pair(&mine.lower, &theirs.lower),
          std::pair(&mine.upper, &theirs.lower)}) {
      for (GroundTuple& tuple : candidates(*inside, *outside)) {
        if (verdict_is(true, more, tuple) &&
            (fewer == none<RelationId> || verdict_is(false, fewer, tuple))) {
          return {.tuple = std::move(tuple)};
        }
      }
    }
    return {};
  }

 private:
  struct Side {
    Claim bounds{};
    bool is_checked = false;
  };

  void attempt(const auto& work) {
    Budget& budget = verifier_.context().budget = Budget(settings_.allowance);
    try {
      budget.spend(spent_);
      work();
    } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): what was not done is not found
    }
    spent_ = budget.spent();
  }

  bool is_within(const std::vector<Tuple>& inner, const std::vector<Tuple>& outer) {
    bool holds = false;
    attempt([&] {
      AnswerSets sets(verifier_.context());
      const SetId narrow = sets.assume(inner, Certainty::possible);
      const SetId wide = sets.assume(outer, Certainty::possible);
      holds = sets.includes(wide, narrow, Certainty::possible);
    });
    return holds;
  }

  std::vector<GroundTuple> candidates(const std::vector<Tuple>& inside,
                                      const std::vector<Tuple>& outside) {
    std::vector<GroundTuple> found;
    attempt([&] {
      AnswerSets sets(verifier_.context());
      const SetId index = sets.assume(outside, Certainty::possible);
      for (auto tuple = inside.begin(); tuple != inside.end() && found.size() < max_candidates;
           ++tuple) {
        if (auto point = sets.covers(index, *tuple, Certainty::possible)
                             ? std::nullopt
                             : point_outside(*tuple, outside)) {
          found.push_back(std::move(*point));
        }
      }
    });
    return found;
  }

  std::optional<GroundTuple> point_outside(const Tuple& tuple, const std::vector<Tuple>& outside) {
    std::optional<Instance> instance = instantiate_unpinned(tuple, verifier_.context());
    if (!instance) {
      return std::nullopt;
    }
    GroundTuple columns = instance->columns;
    for (Store& store : uncovered(std::move(instance), outside)) {
      for (Projection& part : project(std::move(store), {}, product_radius)) {
        if (part.is_exact && choose_solution(part.source)) {
          std::ranges::transform(columns, columns.begin(),
                                 [&](Value value) { return part.source.resolve(value); });
          return columns;
        }
      }
    }
    return std::nullopt;
  }

  bool verdict_is(bool is_reachable, RelationId relation, const GroundTuple& tuple) {
    if (module_.signatures[relation].domain == Sorts::integer &&
        !std::ranges::all_of(tuple, &Value::is_integer)) {
      return !is_reachable;
    }
    const Report report = verifier_.verify({.relation = relation, .pattern = tuple}, brief_);
    spent_ += report.steps;
    return report.is_settled && report.inner.is_empty() != is_reachable;
  }

  const Module& module_;
  Verifier& verifier_;
  const Settings& settings_;
  Settings brief_;
  /// All that follows the evaluations shares one budget.
  std::uint64_t spent_ = 0;
  std::map<RelationId, Side> sides_;
};

}  // namespace

std::vector<Change> compare(const Module& module, std::span<const Counterparts> pairs,
                            Verifier& verifier, const Settings& settings) {
  const auto side = [&](RelationId Counterparts::* which) {
    std::vector<RelationId> relations;
    std::ranges::transform(pairs, std::back_inserter(relations), which);
    std::erase(relations, none<RelationId>);
    return relations;
  };
  const std::vector<RelationId> old_relations = side(&Counterparts::before);
  const std::vector<RelationId> new_relations = side(&Counterparts::after);
  std::set<RelationId> contained = contained_by_text(module, old_relations, new_relations);
  contained.merge(contained_by_text(module, new_relations, old_relations));
  std::optional<Comparer> comparer;
  const auto difference = [&](RelationId more, RelationId fewer) {
    if (more == none<RelationId> || (fewer != none<RelationId> && contained.contains(more))) {
      return Difference{.is_ruled_out = true};
    }
    if (!comparer) {
      comparer.emplace(module, verifier, settings).evaluate(old_relations);
      comparer->evaluate(new_relations);
    }
    return comparer->difference(more, fewer);
  };
  std::vector<Change> changes;
  for (const auto& [before, after] : pairs) {
    changes.push_back({.gain = difference(after, before), .loss = difference(before, after)});
  }
  return changes;
}

}  // namespace rtcheck::engine
