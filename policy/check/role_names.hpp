#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Completes `policy.names->roles`, and reports each use of a role name or an attribute that
/// nothing defines. Behind an exclusion that is an error, because an empty ban lets everyone in.
void check_role_names(Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
