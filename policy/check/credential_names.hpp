#pragma once

#include <span>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Records the role names and attributes that credentials set or test. False after an error.
bool note_credential_names(std::span<const Statement> statements, Policy& policy,
                           Diagnostics& diagnostics);

/// For one credential. A name behind an exclusion must be defined by the policy or by that
/// credential, since a requester chooses which others there are. It also warns of bans that may
/// miss.
void check_credential_exclusions(std::span<const Statement> statements, const Policy& policy,
                                 const std::set<Value>& excluded_roles, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
