#pragma once

#include "engine/evaluate/rules/branch.hpp"

namespace rtcheck::engine {

/// Where the head of a finished branch goes.
struct Destination {
  SetId set;
  /// Columns that the call ignores are left out. It may be empty if there are none.
  Values call{};
  /// Tuples below this are dropped, which leaves the set without an upper bound.
  Certainty wanted = Certainty::possible;
  Shape shape = Shape::octagon;
  /// False spares a query's own answers from a bound that applies to every tuple.
  bool is_bounded = true;
};

/// False unless the head has a constant in every column.
bool ground_head(const Evaluation& evaluation, const Branch& branch, std::vector<Value>& columns);

/// Adds what a branch has derived, cut by the bound where that applies.
void conclude(Evaluation& evaluation, Branch& branch, const Destination& destination);

}  // namespace rtcheck::engine
