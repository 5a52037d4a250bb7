#pragma once

#include "policy/check/policy.hpp"
#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

/// Records a `param`, `role`, `key` or `revoke` declaration, unless it disagrees with an earlier
/// one.
void declare(Node node, Scope scope, Policy& policy);

/// Reports a `revoke` that names an issuer who can have no credentials. It would leave the intended
/// credential in force.
void check_revocations(const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
