#include "authz/library/list/wildcards.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <ranges>

namespace rtcheck::authz {
namespace {

std::vector<bool> masked(std::vector<bool> matches, const std::vector<bool>& is_kept) {
  for (std::size_t i = 0; i < matches.size(); ++i) {
    matches[i] = matches[i] && is_kept[i];
  }
  return matches;
}

/// Which patterns are needed to tell the outcomes apart. A class is identified by a hash of the
/// patterns that it matches; a collision only keeps a needless pattern.
std::vector<bool> telling_patterns(const UnnamedClasses& unnamed,
                                   std::span<const std::string> outcomes, engine::Budget& budget) {
  std::vector<std::size_t> hashes(outcomes.size());
  const auto toggle = [&](std::size_t pattern) {
    const std::size_t hash = std::hash<std::string>()(unnamed.patterns[pattern]);
    for (std::size_t kind = 0; kind < hashes.size(); ++kind) {
      hashes[kind] ^= unnamed.kinds[kind].matches[pattern] ? hash : 0;
    }
  };
  std::vector<bool> is_kept(unnamed.patterns.size());
  budget.spend(hashes.size() * is_kept.size());
  std::ranges::for_each(std::views::iota(std::size_t{0}, is_kept.size()), toggle);
  for (std::size_t pattern = 0; pattern < is_kept.size(); ++pattern) {
    toggle(pattern);
    boost::unordered_flat_map<std::size_t, std::string_view> seen;
    for (std::size_t kind = 0; kind < hashes.size() && !is_kept[pattern]; ++kind) {
      is_kept[pattern] = seen.emplace(hashes[kind], outcomes[kind]).first->second != outcomes[kind];
    }
    if (is_kept[pattern]) {
      toggle(pattern);
    }
  }
  return is_kept;
}

/// Leaves out of `unlike` the patterns that cannot overlap: `user:*` need not exclude `group:*`.
Wildcard wildcard_for(const UnnamedClasses& unnamed, const std::vector<bool>& matches,
                      const std::vector<bool>& is_kept, engine::Budget& budget) {
  std::vector<std::size_t> matched;
  std::ranges::copy_if(std::views::iota(std::size_t{0}, matches.size()),
                       std::back_inserter(matched),
                       [&](std::size_t pattern) { return matches[pattern]; });
  budget.spend(unnamed.kinds.size() + matches.size());
  std::vector<bool> overlaps(matches.size());
  for (const engine::StringKind& kind : unnamed.kinds) {
    if (std::ranges::all_of(matched, [&](std::size_t pattern) { return kind.matches[pattern]; })) {
      budget.spend(matches.size());
      for (std::size_t i = 0; i < overlaps.size(); ++i) {
        overlaps[i] = overlaps[i] || kind.matches[i];
      }
    }
  }
  Wildcard wildcard;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    if (matches[i]) {
      wildcard.like.push_back(unnamed.patterns[i]);
    } else if (is_kept[i] && overlaps[i]) {
      wildcard.unlike.push_back(unnamed.patterns[i]);
    }
  }
  return wildcard;
}

}  // namespace

UnnamedClasses::UnnamedClasses(std::vector<std::string> all_patterns,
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

std::vector<ClassGroup> group_classes(const UnnamedClasses& unnamed,
                                      std::span<const std::string> outcomes,
                                      engine::Budget& budget) {
  const std::vector<bool> is_kept = telling_patterns(unnamed, outcomes, budget);
  std::map<std::vector<bool>, std::size_t> kinds;
  for (std::size_t kind = 0; kind < outcomes.size(); ++kind) {
    kinds.emplace(masked(unnamed.kinds[kind].matches, is_kept), kind);
  }
  std::vector<ClassGroup> groups;
  groups.reserve(kinds.size());
  for (const auto& [matches, kind] : kinds) {
    groups.push_back({.wildcard = wildcard_for(unnamed, matches, is_kept, budget), .kind = kind});
  }
  std::ranges::sort(groups, {}, [](const ClassGroup& each) { return each.wildcard.like; });
  return groups;
}

bool fits(std::string_view name, const Wildcard& wildcard) {
  const auto matches = [&](const std::string& pattern) {
    return engine::matches_pattern(name, pattern);
  };
  return std::ranges::all_of(wildcard.like, matches) &&
         std::ranges::none_of(wildcard.unlike, matches);
}

bool may_overlap(std::string_view pattern, const Wildcard& wildcard) {
  std::vector<engine::PatternTest> tests{{.pattern = pattern, .matches = true}};
  for (const bool matches : {true, false}) {
    for (const std::string& own : matches ? wildcard.like : wildcard.unlike) {
      tests.push_back({.pattern = own, .matches = matches});
    }
  }
  try {
    engine::Budget budget({.steps = default_budget});
    return !engine::strings_passing(tests, 1, budget).empty();
  } catch (const engine::Interrupted&) {
    return true;
  }
}

}  // namespace rtcheck::authz
