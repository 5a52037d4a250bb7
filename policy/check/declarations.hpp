#pragma once

#include "policy/check/policy.hpp"
#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

/// Records a `param`, `role`, `key` or `revoke` declaration, unless it disagrees with an earlier
/// one.
void declare(Node node, Scope scope, Policy& policy);

/// A `revoke` for someone who can have no credential would leave the one that was meant in force.
void check_revocations(const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
