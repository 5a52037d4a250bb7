#pragma once

#include "policy/analysis/role_index.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// The warning for a role that no statement defines. With `suggests` it looks for the intended
/// role, which scans every owner of that role name.
Diagnostic undefined_role(policy::Role role, const policy::RoleIndex& index,
                          const engine::ValuePool& pool, bool suggests = true);

/// A warning if the policy has never heard of a requested role, or of an attribute that it tests. A
/// misspelt name would otherwise pass for a role that no one has.
std::optional<Diagnostic> unknown_in(const policy::Formula& membership,
                                     const policy::RoleIndex& index, const engine::ValuePool& pool);

/// Like `unknown_in`, but warns only of role names and attributes that no owner has.
std::optional<Diagnostic> unknown_name_in(const policy::Formula& membership,
                                          const policy::Names& names,
                                          const engine::ValuePool& pool);

/// A warning if the policy never mentions the principal, but mentions a very similar name.
std::optional<Diagnostic> misspelt_member(std::string_view name, const policy::Policy& checked);

/// `Owner.role`, with `*` for anyone.
std::string text_of(policy::Role role, const engine::ValuePool& pool);

}  // namespace rtcheck::authz
