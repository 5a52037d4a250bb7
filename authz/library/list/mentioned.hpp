#pragma once

#include <string_view>
#include <vector>

#include "policy/check/policy.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

// Each name comes once. The texts last as long as the arguments do.

/// Every string that could be a principal. A key that has a name goes by that.
std::vector<std::string_view> mentioned_principals(
    const policy::Policy& checked, const std::map<std::string, rtcheck::Value>& with,
    std::string_view other_name);
std::vector<std::string_view> mentioned_roles(const policy::Policy& checked);

}  // namespace rtcheck::authz
