#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Gives each parameter its one type and each variable the types that its uses allow, and
/// reports uses that disagree. Attributes have no type: any value may be set or tested.
void check_types(std::span<Statement> statements, Policy& policy, Diagnostics& diagnostics);

/// Checks a formula without variables against the types that the policy's parameters have.
void check_types(const Formula& formula, const Policy& policy, Diagnostics& diagnostics);

/// The sorts that an expression may have, once types are checked.
Sorts sorts_of(const Expression& expression, const Statement& statement, const Policy& policy);

}  // namespace rtcheck::policy
