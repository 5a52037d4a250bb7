#pragma once

#include <cstdint>
#include <vector>

#include "engine/constraints/tuple.hpp"

namespace rtcheck::engine {

struct Projection {
  Tuple tuple;
  /// Each member of an exact tuple extends to a solution. Any other tuple is an upper bound.
  bool is_exact;
  /// The part of the store that the tuple came from.
  Store source;
};

/// The values that `columns` and the open parameters can take together, as a union of tuples.
///
/// Linear constraints are projected exactly. An unknown that is projected away from a product is
/// tried at each of its values. If there are too many, only the values of each sign within `radius`
/// of the one nearest zero are tried, and an inexact tuple stands for the rest.
std::vector<Projection> project(Store store, Values columns, std::int64_t radius);

}  // namespace rtcheck::engine
