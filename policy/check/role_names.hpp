#pragma once

#include "policy/policy.hpp"

namespace rtcheck::policy {

/// Completes `policy.names->roles`, and reports each use of a role name or an attribute that
/// nothing defines. Behind an exclusion that is an error, because an empty ban lets everyone in.
void check_role_names(Policy& policy, Diagnostics& diagnostics);

/// Records the role name and the attributes of a head.
void note_definition(const Statement& statement, Policy& policy, Diagnostics& diagnostics);
void check_attribute_count(const RoleName& role, Span span, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
