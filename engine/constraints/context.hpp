#pragma once

#include "engine/base/budget.hpp"
#include "engine/base/value_pool.hpp"
#include "engine/constraints/linear/linear_solver.hpp"

namespace rtcheck::engine {

class ClauseFilter;

/// The values, budget and linear solver of one evaluation. Stores point to it, so it cannot move.
struct Context {
  explicit Context(const ValuePool* constants) : pool(constants) {}
  Context(const Context&) = delete;
  Context(Context&&) = delete;
  Context& operator=(const Context&) = delete;
  Context& operator=(Context&&) = delete;
  ~Context() = default;

  ValuePool pool;
  Budget budget;
  LinearSolver linear{budget};
  ClauseFilter* filter = nullptr;
};

}  // namespace rtcheck::engine
