#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// A range such as "10.0.0.0/24" is text, and equals no address in it. Warns where that would
/// grant: under a negation, after `!=`, and in a role that an exclusion depends on.
void check_address_ranges(const Statement& statement, const Policy& policy,
                          Diagnostics& diagnostics);

}  // namespace rtcheck::policy
