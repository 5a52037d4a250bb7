#pragma once

#include <optional>

#include "engine/constraints/context.hpp"
#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// A clause that adds constants to a tuple of its own relation, under a convex guard.
struct SelfLoop {
  const Rule* original;
  /// The accelerated rule: it derives in one step what any number of applications do, and takes the
  /// same constants. Its first variables are the original's in the first application, and the next
  /// is the number of further applications.
  Rule closure;
  /// How much each of the original's variables grows from one application to the next.
  Point strides;
};

/// Whether some clause of this rule could be a self-loop.
bool may_loop(const Rule& rule);
std::optional<SelfLoop> find_self_loop(const Clause& clause, Context& context);

}  // namespace rtcheck::engine
