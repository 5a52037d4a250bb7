#pragma once

#include "engine/evaluate/rules/evaluation.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine {

/// A clause that reads the goal's tuples. Its head is the measured column, or empty without one.
Draft measuring_clause(const Goal& goal);

inline std::optional<std::size_t> column_of_measuring_clause(const Goal& goal) {
  return goal.measures() ? std::optional<std::size_t>(0) : std::nullopt;
}

/// A clause that says only which relations are wanted.
Draft reading_clause(std::span<const RelationId> relations);

struct Measured {
  /// The tuple attains each finite end of this range, and is unbounded toward an infinite one.
  Interval inner;
  Interval outer;
};

/// The range of one column of a tuple, whose other columns must be constants. Without a column to
/// measure, the value is zero.
Measured measure(const Tuple& tuple, std::optional<std::size_t> column, Context& context);

/// The hull of the outer ranges of a set's tuples.
Interval outer_measure(Evaluation& evaluation, SetId set, std::optional<std::size_t> column);

}  // namespace rtcheck::engine
