#include "authz/list/wildcards.hpp"

#include <map>

namespace rtcheck::authz {
namespace {

std::vector<bool> masked(std::vector<bool> matches, const std::vector<bool>& is_kept) {
  for (std::size_t i = 0; i < matches.size(); ++i) {
    matches[i] = matches[i] && is_kept[i];
  }
  return matches;
}

std::vector<bool> telling_patterns(const Strangers& strangers,
                                   std::span<const std::string> outcomes) {
  std::vector<bool> is_kept(strangers.patterns.size(), true);
  for (auto keeps : is_kept) {
    keeps = false;
    std::map<std::vector<bool>, std::string_view> seen;
    for (std::size_t kind = 0; kind < outcomes.size() && !keeps; ++kind) {
      keeps = seen.emplace(masked(strangers.kinds[kind].matches, is_kept), outcomes[kind])
                  .first->second != outcomes[kind];
    }
  }
  return is_kept;
}

/// A user is no group, so `user:*` need not say so.
Wildcard wildcard_for(const Strangers& strangers, const std::vector<bool>& matches,
                      const std::vector<bool>& is_kept, engine::Budget& budget) {
  budget.spend(strangers.kinds.size() * matches.size());
  std::vector<bool> overlaps(matches.size());
  for (const engine::StringKind& kind : strangers.kinds) {
    if (std::ranges::equal(matches, kind.matches, std::less_equal<>())) {
      std::transform(overlaps.begin(), overlaps.end(), kind.matches.begin(), overlaps.begin(),
                     std::logical_or<>());
    }
  }
  Wildcard wildcard;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    if (matches[i]) {
      wildcard.like.push_back(strangers.patterns[i]);
    } else if (is_kept[i] && overlaps[i]) {
      wildcard.unlike.push_back(strangers.patterns[i]);
    }
  }
  return wildcard;
}

}  // namespace

Strangers::Strangers(std::vector<std::string> all_patterns,
                     const std::function<bool(std::string_view)>& is_mentioned,
                     engine::Budget& budget)
    : patterns(std::move(all_patterns)),
      kinds(kinds_of_strings(std::vector<std::string_view>(patterns.begin(), patterns.end()),
                             is_mentioned, budget)) {}

std::vector<std::string> patterns_of(const policy::Cone& cone, const engine::ValuePool& pool) {
  std::vector<std::string> patterns;
  for (const engine::Value pattern : cone.patterns()) {
    patterns.emplace_back(pool.text(pattern));
  }
  std::ranges::sort(patterns);
  return patterns;
}

std::vector<Bundle> bundle(const Strangers& strangers, std::span<const std::string> outcomes,
                           engine::Budget& budget) {
  const std::vector<bool> is_kept = telling_patterns(strangers, outcomes);
  std::map<std::vector<bool>, std::size_t> kinds;
  for (std::size_t kind = 0; kind < outcomes.size(); ++kind) {
    kinds.emplace(masked(strangers.kinds[kind].matches, is_kept), kind);
  }
  std::vector<Bundle> bundles;
  bundles.reserve(kinds.size());
  for (const auto& [matches, kind] : kinds) {
    bundles.push_back(
        {.wildcard = wildcard_for(strangers, matches, is_kept, budget), .kind = kind});
  }
  std::ranges::sort(bundles, {}, [](const Bundle& each) { return each.wildcard.like; });
  return bundles;
}

bool fits(std::string_view name, const Wildcard& wildcard) {
  const auto matches = [&](const std::string& pattern) {
    return engine::matches_pattern(name, pattern);
  };
  return std::ranges::all_of(wildcard.like, matches) &&
         std::ranges::none_of(wildcard.unlike, matches);
}

}  // namespace rtcheck::authz
