#pragma once

#include "engine/constraints/pattern.hpp"
#include "policy/analysis/cone.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Partitions the principals that a policy does not mention into classes, by the patterns that they
/// match. Deciding one representative decides its whole class.
struct UnnamedClasses {
  UnnamedClasses(std::vector<std::string> all_patterns,
                 const std::function<bool(std::string_view)>& is_mentioned, engine::Budget& budget);

  std::vector<std::string> patterns;
  std::vector<engine::StringKind> kinds;
};

/// The patterns of a cone, in the order of their bytes.
std::vector<std::string> patterns_of(const policy::Cone& cone, const engine::ValuePool& pool);

/// Classes of unnamed principals that share an outcome.
struct ClassGroup {
  /// Its `except` is empty.
  Wildcard wildcard;
  /// One of the classes, as an index into `UnnamedClasses::kinds`.
  std::size_t kind;
};

/// Groups the classes, using as few patterns as are needed to tell their outcomes apart. A name
/// fits at most one group.
std::vector<ClassGroup> group_classes(const UnnamedClasses& unnamed,
                                      std::span<const std::string> outcomes,
                                      engine::Budget& budget);

bool fits(std::string_view name, const Wildcard& wildcard);

/// Whether some name matches the pattern and fits the wildcard; true if that is too hard to tell.
bool may_overlap(std::string_view pattern, const Wildcard& wildcard);

}  // namespace rtcheck::authz
