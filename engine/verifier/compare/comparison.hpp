#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/verifier/read/module.hpp"
#include "engine/verifier/verifier.hpp"

namespace rtcheck::engine {

/// Two relations with the same columns. One that is `none` counts as empty.
struct Counterparts {
  RelationId before = none<RelationId>;
  RelationId after = none<RelationId>;
};

/// What one relation has and its counterpart lacks.
struct Difference {
  /// Whether the difference is proved to be empty.
  bool is_ruled_out = false;
  /// A tuple verified to be reachable in the one relation, and unreachable in the other.
  std::optional<std::vector<Value>> tuple{};
};

struct Change {
  Difference gain;
  Difference loss;
};

/// One change for each pair.
std::vector<Change> compare(const Module& module, std::span<const Counterparts> pairs,
                            Verifier& verifier, const Settings& settings);

}  // namespace rtcheck::engine
