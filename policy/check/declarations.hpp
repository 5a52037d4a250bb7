#pragma once

#include "policy/policy.hpp"
#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

/// Records a `param`, `role` or `key` declaration, unless it disagrees with an earlier one.
void declare(Node node, Scope scope, Policy& policy);

}  // namespace rtcheck::policy
