#pragma once

#include <vector>

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

enum class StepId : std::uint32_t {};

/// A ground instance of a clause.
struct Step {
  Clause clause;
  Slice variables;  // In Derivation::values.
  Slice head;       // In Derivation::values.
  /// The steps that give its positive atoms, in Derivation::premises. They all come after it.
  Slice premises;
  /// How often the clause is applied, each time to the previous head. `variables` and `premises`
  /// belong to the first application, and `head` to the last.
  Value count = Value::small(1);
  /// How much each variable grows from one application to the next; empty if there is only one.
  Slice strides{};
};

/// Why a goal is in the lower bound. The goal is the first step.
struct Derivation {
  IdVector<StepId, Step> steps;
  Arena<Value> values;
  Arena<StepId> premises;
};

}  // namespace rtcheck::engine
