#include "engine/verify/comparison.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include "engine/constraint/matching.hpp"
#include "engine/constraint/projection.hpp"
#include "engine/constraint/satisfiability.hpp"
#include "engine/verify/shared_rules.hpp"

namespace rtcheck::engine {
namespace {

/// Of each kind, for one surplus. Each costs two verifications.
constexpr std::size_t most_candidates = 3;
constexpr std::uint64_t budget_parts = 16;
constexpr std::int64_t product_radius = 64;

using GroundTuple = std::vector<Value>;

class Comparer {
 public:
  Comparer(const Module& module, Verifier& verifier, const Settings& settings)
      : module_(module), verifier_(verifier), settings_(settings), brief_(settings) {
    brief_.allowance.steps = std::max<std::uint64_t>(1, settings.allowance.steps / budget_parts);
  }

  void evaluate(std::vector<RelationId> relations) {
    std::erase(relations, none<RelationId>);
    Contents contents = verifier_.evaluate(relations, settings_);
    const bool is_checked = verifier_.is_inductive(contents, settings_);
    for (std::size_t i = 0; i < relations.size(); ++i) {
      sides_[relations[i]] = {.bounds = std::move(contents.claims[i]), .is_checked = is_checked};
    }
  }

  Surplus surplus(RelationId more, RelationId fewer) {
    if (more == none<RelationId> ||
        (fewer != none<RelationId> && has_all_rules_of(module_, fewer, more))) {
      return {.is_ruled_out = true};
    }
    const auto& [mine, is_checked] = sides_[more];
    const Claim& theirs = sides_[fewer].bounds;
    if (is_checked && is_within(mine.upper, theirs.lower)) {
      return {.is_ruled_out = true};
    }
    // The likeliest first.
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

  /// Whether the work was finished.
  bool attempt(const Settings& settings, const auto& work) {
    verifier_.context().budget = Budget(settings.allowance);
    try {
      work();
      return true;
    } catch (const Interrupted&) {
      return false;
    }
  }

  bool is_within(const std::vector<Tuple>& inner, const std::vector<Tuple>& outer) {
    bool holds = false;
    attempt(settings_, [&] {
      AnswerSets sets(verifier_.context());
      const SetId narrow = sets.add_set();
      const SetId wide = sets.add_set();
      std::ranges::for_each(
          inner, [&](const Tuple& tuple) { sets.assume(narrow, tuple, Certainty::possible); });
      std::ranges::for_each(
          outer, [&](const Tuple& tuple) { sets.assume(wide, tuple, Certainty::possible); });
      holds = sets.includes(wide, narrow, Certainty::possible);
    });
    return holds;
  }

  std::vector<GroundTuple> candidates(const std::vector<Tuple>& inside,
                                      const std::vector<Tuple>& outside) {
    std::vector<GroundTuple> found;
    attempt(settings_, [&] {
      AnswerSets sets(verifier_.context());
      const SetId index = sets.add_set();
      std::ranges::for_each(
          outside, [&](const Tuple& tuple) { sets.assume(index, tuple, Certainty::possible); });
      for (auto tuple = inside.begin(); tuple != inside.end() && found.size() < most_candidates;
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
    GroundTuple& columns = instance->columns;
    Stores rest{std::move(instance->store)};
    for (const Tuple& removed : outside) {
      for (Store& store : std::exchange(rest, {})) {
        std::ranges::move(subtract(std::move(store), columns, removed), std::back_inserter(rest));
      }
    }
    for (Store& store : rest) {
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
    return report.is_settled && report.inner.is_empty() != is_reachable;
  }

  const Module& module_;
  Verifier& verifier_;
  const Settings& settings_;
  Settings brief_;
  std::map<RelationId, Side> sides_;
};

}  // namespace

std::vector<Change> compare(const Module& module, std::span<const Counterparts> pairs,
                            Verifier& verifier, const Settings& settings) {
  Comparer comparer(module, verifier, settings);
  const bool is_same_text = std::ranges::all_of(pairs, [&](const Counterparts& pair) {
    return pair.before != none<RelationId> && pair.after != none<RelationId> &&
           has_all_rules_of(module, pair.before, pair.after) &&
           has_all_rules_of(module, pair.after, pair.before);
  });
  for (const auto side : {&Counterparts::before, &Counterparts::after}) {
    if (const auto relations = pairs | std::views::transform(side); !is_same_text) {
      comparer.evaluate({relations.begin(), relations.end()});
    }
  }
  std::vector<Change> changes;
  for (const auto& [before, after] : pairs) {
    changes.push_back(
        {.gain = comparer.surplus(after, before), .loss = comparer.surplus(before, after)});
  }
  return changes;
}

}  // namespace rtcheck::engine
