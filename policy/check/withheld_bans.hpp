#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

inline constexpr std::string_view withheld_ban_hint =
    "a requester can withhold a credential, so a ban counts only if it is in the policy or is "
    "loaded beside it";

/// Warns where an exclusion depends on a role that a key may sign for and the policy leaves empty.
void warn_of_withheld_bans(const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
