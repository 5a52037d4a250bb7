#pragma once

#include "policy/reach/role_index.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// The warning for a role that no statement defines. A suggestion reads every owner of its name.
Diagnostic undefined_role(policy::Role role, const policy::RoleIndex& index,
                          const engine::ValuePool& pool, bool suggests = true);

/// A warning if the policy has never heard of a requested role, or of an attribute that it tests. A
/// misspelt name would otherwise pass for a role that no one has.
std::optional<Diagnostic> unknown_in(const policy::Formula& membership,
                                     const policy::RoleIndex& index, const engine::ValuePool& pool);

/// `Owner.role`, with `*` for anyone.
std::string text_of(policy::Role role, const engine::ValuePool& pool);

}  // namespace rtcheck::authz
