#pragma once

#include <string>

#include "engine/evaluate/solver.hpp"
#include "policy/check/policy.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// The missing parameters and the remaining condition.
std::string conditional_text(const Answer& answer);

/// The cause, and which limit to raise.
std::string unknown_text(const engine::Outcome& outcome, const Options& options,
                         const policy::Policy& checked);

}  // namespace rtcheck::authz
