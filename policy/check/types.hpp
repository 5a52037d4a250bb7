#pragma once

#include "policy/policy.hpp"

namespace rtcheck::policy {

/// Gives each parameter its one type and each variable the types that its uses allow, and
/// reports uses that disagree. Attributes have no type: any value may be set or tested.
void check_types(std::span<Statement> statements, Policy& policy, Diagnostics& diagnostics);

/// Checks a formula without variables against the types that the policy's parameters have.
void check_types(const Formula& formula, const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
