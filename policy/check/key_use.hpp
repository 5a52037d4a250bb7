#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

bool is_key(Value principal, const Policy& policy);

/// Whether the policy declares or mentions a key, and so may rely on credentials.
bool has_keys(const Policy& policy);

}  // namespace rtcheck::policy
