#pragma once

#include <string_view>
#include <vector>

#include "policy/check/policy.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

// These return each name once. The views live as long as the arguments.

/// Every string that could be a principal. A key that is bound to a name appears under that name.
std::vector<std::string_view> mentioned_principals(
    const policy::Policy& checked, const std::map<std::string, rtcheck::Value>& with,
    std::string_view other_name);
std::vector<std::string_view> mentioned_roles(const policy::Policy& checked);

}  // namespace rtcheck::authz
