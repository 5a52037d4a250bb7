#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/store.hpp"

namespace rtcheck::engine {

/// False only for a store without a solution. Exact for linear rows; a store may pass whose
/// products, or whose differences between open strings, cannot be met.
bool may_be_satisfiable(const Store& store);

/// The possible values of an open string, if they are so few that the open strings from which it
/// must differ could take them all. Otherwise nothing: it has a value whatever the others are.
std::optional<std::vector<Value>> scarce_values(const Store& store, Value string);

/// Gives every unknown a value. Products, and strings with `scarce_values`, must already be
/// resolved.
[[nodiscard]] bool choose_solution(Store& store);

}  // namespace rtcheck::engine
