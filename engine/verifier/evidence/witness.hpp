#pragma once

#include <vector>

#include "engine/base/value_pool.hpp"
#include "engine/constraints/linear/linear_system.hpp"
#include "engine/evaluate/derivation/derivation.hpp"

namespace rtcheck::engine {

/// One application of a clause, or a loop.
struct WitnessStep {
  Clause clause{};
  /// The variables' values when every enclosing loop is in its first round.
  std::vector<Value> variables{};
  /// For each enclosing loop, the outermost first: how much each variable grows in a round.
  std::vector<Point> strides{};

  /// What a loop repeats. Each round may use the last tuple of the round before.
  std::vector<WitnessStep> body{};
  Integer count = 1;

  [[nodiscard]] bool is_loop() const { return !body.empty(); }
};

/// A concrete trace: each step uses only tuples that earlier ones derived.
using Witness = std::vector<WitnessStep>;

Witness witness_of(const Derivation& derivation, const ValuePool& pool);

}  // namespace rtcheck::engine
