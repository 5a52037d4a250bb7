#pragma once

#include <set>

#include "policy/policy.hpp"

namespace rtcheck::policy {

/// Records the role names and attributes that the statements of credentials set and test. False if
/// a role name then has too many attributes.
bool note_foreign_names(std::span<const Statement> statements, Policy& policy,
                        Diagnostics& diagnostics);

/// Refuses an undefined name that an exclusion depends on. Elsewhere such a name is usual, since
/// the credential that defines it may come with another request. Warns of a ban that only they
/// define.
void check_foreign_exclusions(std::span<const Statement> statements, const Policy& policy,
                              const std::set<Value>& excluded_roles, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
