#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/store.hpp"

namespace rtcheck::engine {

/// False only for a store without a solution. Exact for linear rows; a store may pass whose
/// products, or whose differences between open strings, cannot be met.
bool may_be_satisfiable(const Store& store);

/// If so few strings fit an open string that the other open strings could take them all, those
/// strings. Otherwise nothing: it has a value whatever the others are.
std::optional<std::vector<Value>> scarce_values(const Store& store, Value string);

/// Gives every unknown a value. Products and scarce strings must have been settled before.
[[nodiscard]] bool choose_solution(Store& store);

}  // namespace rtcheck::engine
