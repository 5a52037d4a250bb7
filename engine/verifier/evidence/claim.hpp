#pragma once

#include <vector>

#include "engine/constraints/tuple.hpp"
#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// Bounds on those tuples of a relation that fit a pattern.
struct Claim {
  RelationId relation = none<RelationId>;
  /// For each column a constant, or unbound.
  std::vector<Value> pattern{};
  std::vector<Tuple> lower{};
  std::vector<Tuple> upper{};
};

/// Nothing is claimed of a tuple that fits no pattern.
using Claims = std::vector<Claim>;

}  // namespace rtcheck::engine
