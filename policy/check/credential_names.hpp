#pragma once

#include <span>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Records the role names and attributes that credentials set or test. False after an error.
bool note_credential_names(std::span<const Statement> statements, Policy& policy,
                           Diagnostics& diagnostics);

/// Checks the exclusions of one credential. A name that an exclusion depends on must be defined by
/// the policy or by that same credential, since the requester chooses which others to present. Also
/// warns of bans that may fail to apply.
void check_credential_exclusions(std::span<const Statement> statements, const Policy& policy,
                                 const std::set<Value>& excluded_roles, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
