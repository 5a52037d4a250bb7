#pragma once

#include "engine/base/budget.hpp"
#include "engine/base/value_pool.hpp"
#include "engine/constraints/linear/linear_solver.hpp"

namespace rtcheck::engine {

class ClauseFilter;

/// What one evaluation computes with. Stores point to it, so it stays where it is.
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
