#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/tuple.hpp"

namespace rtcheck::engine {

// `arguments` are values of the store, one for each column. Where the tuple ignores a column,
// the argument is not read.

/// Requires that the arguments are in the tuple.
[[nodiscard]] bool intersect(Store& store, Values arguments, const Tuple& tuple);

/// The parts of the store in which the arguments are not in the tuple.
Stores subtract(Store store, Values arguments, const Tuple& tuple);
Stores subtract(Stores stores, Values arguments, const Tuple& tuple);

/// The parts of the store in which two values differ.
Stores differ(Store store, Value left, Value right);

/// A store whose solutions, on `columns`, are a tuple's.
struct Instance {
  Store store;
  std::vector<Value> columns;
};

std::optional<Instance> instantiate(const Tuple& tuple, Context& context);
/// Like `instantiate`, but the columns are not pinned, so a projection may drop them.
std::optional<Instance> instantiate_unpinned(const Tuple& tuple, Context& context);

/// The parts of an instance that are in none of the tuples.
Stores uncovered(std::optional<Instance> instance, std::span<const Tuple> parts);
/// Whether `parts` together hold all of `tuple`. It may miss an inclusion that rests on products.
bool is_covered(const Tuple& tuple, std::span<const Tuple> parts, Context& context);
/// Like `is_covered`, but also enumerates the factors that have few values.
bool is_covered_by_trial(const Tuple& tuple, std::span<const Tuple> parts, Context& context);

}  // namespace rtcheck::engine
