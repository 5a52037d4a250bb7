#pragma once

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

/// Gives each state the fewest linear coordinates that the goal depends on: `b - s` in place of `b`
/// and `s` if only their difference ever matters. Points that get the same coordinates have the
/// same futures, so no run is lost and none is gained.
void change_variables(System& system, Regions& regions);

}  // namespace rtcheck::engine::counter
