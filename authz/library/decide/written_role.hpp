#pragma once

#include "policy/load/read_policy.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Parses the role of a request from policy syntax. Nullopt after an error.
std::optional<policy::Formula> read_written_role(std::string_view text,
                                                 const policy::Policy& checked,
                                                 engine::ValuePool& pool,
                                                 std::vector<Diagnostic>& diagnostics,
                                                 policy::Requested what = policy::Requested::role);

}  // namespace rtcheck::authz
