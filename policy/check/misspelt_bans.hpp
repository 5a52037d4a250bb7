#pragma once

#include <span>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

// A misspelt ban is an empty one. A ban may well be empty, so these warn only of a name that is
// used nowhere else and is close to one that is.

/// For a policy that is not frozen yet: role names in heads, and owners in heads and bodies.
void check_ban_names(Policy& policy, Diagnostics& diagnostics);

/// The owners that credentials read. `base` is the policy without any of the credentials.
void check_ban_owners(std::span<const Statement> statements, const Policy& policy,
                      const Policy& base, Diagnostics& diagnostics);

/// Whether `check_ban_names` might warn of an owner in this statement, were it added to the policy.
/// The pool has the statement's names.
bool may_misspell_owner(const PlainStatement& statement, const engine::ValuePool& pool,
                        const Policy& policy);

/// Whether `check_ban_names` has warned of heads with this owner and role name.
bool is_misspelt_ban(std::string_view owner, Value name, const Policy& policy);

}  // namespace rtcheck::policy
