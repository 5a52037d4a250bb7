#pragma once

#include "policy/policy.hpp"

namespace rtcheck::policy {

inline constexpr std::string_view withheld_ban_hint =
    "a requester can withhold a credential; keep a ban in the policy, or load its credential "
    "beside the policy";

/// Warns where an exclusion depends on a role that a key may sign for and the policy leaves empty.
void warn_of_withheld_bans(const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
