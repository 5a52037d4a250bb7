#pragma once

#include <vector>

#include "policy/policy.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Sets `values` to the value of each of the policy's parameters: the request's, else its
/// default, else unbound. Reports values of the wrong type, and names that the policy never uses.
void bind_parameters(const Request& request, const policy::Policy& checked, engine::ValuePool& pool,
                     std::vector<engine::Value>& values, std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
