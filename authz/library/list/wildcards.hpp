#pragma once

#include "engine/constraints/pattern.hpp"
#include "policy/analysis/cone.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// The principals that a policy does not mention, sorted into the kinds that some patterns can tell
/// apart. One decision speaks for a whole kind.
struct UnnamedClasses {
  UnnamedClasses(std::vector<std::string> all_patterns,
                 const std::function<bool(std::string_view)>& is_mentioned, engine::Budget& budget);

  std::vector<std::string> patterns;
  std::vector<engine::StringKind> kinds;
};

/// The patterns of a cone, in the order of their bytes.
std::vector<std::string> patterns_of(const policy::Cone& cone, const engine::ValuePool& pool);

/// Kinds of strangers that share an outcome.
struct ClassGroup {
  /// It has no exceptions.
  Wildcard wildcard;
  /// One of the kinds.
  std::size_t kind;
};

/// Describes the kinds by as few patterns as their outcomes need. A name fits at most one bundle.
std::vector<ClassGroup> group_classes(const UnnamedClasses& unnamed,
                                      std::span<const std::string> outcomes,
                                      engine::Budget& budget);

bool fits(std::string_view name, const Wildcard& wildcard);

/// Whether some name matches the pattern and fits the wildcard; true if that is too hard to tell.
bool may_overlap(std::string_view pattern, const Wildcard& wildcard);

}  // namespace rtcheck::authz
