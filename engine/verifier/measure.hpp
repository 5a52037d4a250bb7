#pragma once

#include "engine/evaluate/rules/evaluation.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine {

/// The clause that derives a goal's measure, if it has one, from its tuples.
Draft measuring_clause(const Goal& goal);

inline std::optional<std::size_t> column_of_measuring_clause(const Goal& goal) {
  return goal.measures() ? std::optional<std::size_t>(0) : std::nullopt;
}

/// A clause that says only which relations are wanted.
Draft reading_clause(std::span<const RelationId> relations);

struct Measured {
  /// A range whose finite ends the tuple has, and which it exceeds at an infinite one.
  Interval inner;
  Interval outer;
};

/// The tuple has constants in its other columns. Without a column to measure it counts as zero.
Measured measure(const Tuple& tuple, std::optional<std::size_t> column, Context& context);

/// The hull of the outer ranges of a set's tuples.
Interval outer_measure(Evaluation& evaluation, SetId set, std::optional<std::size_t> column);

}  // namespace rtcheck::engine
