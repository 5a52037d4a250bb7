#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// A range such as "10.0.0.0/24" is text, and equals no address in it. Warns where that would
/// grant: under a negation, after `!=`, and in a role that an exclusion depends on.
void check_address_ranges(const Statement& statement, const Policy& policy,
                          Diagnostics& diagnostics);

/// The same for the members of plain statements, in a policy that is not frozen yet.
void check_banned_ranges(const Policy& policy, Diagnostics& diagnostics);

/// The warning, without a place, for a member that is a range in a role that an exclusion depends
/// on.
std::optional<Diagnostic> banned_range(std::string_view member, Value role, const Policy& policy);

}  // namespace rtcheck::policy
