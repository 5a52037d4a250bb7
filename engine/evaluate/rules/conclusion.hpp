#pragma once

#include "engine/evaluate/rules/branch.hpp"

namespace rtcheck::engine {

/// Where the head of a finished branch goes.
struct Destination {
  SetId set;
  /// The call being answered, whose ignored columns are left out. May be empty if it ignores none.
  Values call{};
  /// Less certain tuples are dropped, so `certain` leaves the set without an upper bound.
  Certainty wanted = Certainty::possible;
  Shape shape = Shape::octagon;
  /// False exempts a query's own answers from a bound that applies to every tuple.
  bool is_bounded = true;
};

/// False unless the head has a constant in every column.
bool ground_head(const Evaluation& evaluation, const Branch& branch, std::vector<Value>& columns);

/// Adds what a branch has derived, cut by the bound where that applies.
void conclude(Evaluation& evaluation, Branch& branch, const Destination& destination);

}  // namespace rtcheck::engine
