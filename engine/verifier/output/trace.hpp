#pragma once

#include <string>
#include <vector>

#include "engine/verifier/evidence/witness.hpp"
#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine {

/// A step of a witness, for people to read.
struct TraceStep {
  std::string relation{};
  /// The head's columns in the first round of every enclosing loop.
  std::vector<Value> values{};
  /// For each enclosing loop, how much each column grows in a round.
  std::vector<Point> strides{};
  /// Such as `Count(1 + i)`, where `i`, `j`, ... count the rounds of the enclosing loops from zero.
  std::string text{};
  Span rule{};
  /// The negated atoms, which the checker takes on trust.
  std::vector<std::string> absences{};

  /// What a loop repeats.
  std::vector<TraceStep> body{};
  Integer count = 1;
};

/// The step of a query is shown with the values of its variables.
std::vector<TraceStep> trace_of(const Witness& witness, RelationId query, const Module& module,
                                const ValuePool& pool);

/// One line for each step, with the file and line of its rule.
std::vector<std::string> trace_lines(const std::vector<TraceStep>& trace, const Sources& sources);

}  // namespace rtcheck::engine
