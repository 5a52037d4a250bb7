#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// Checks parameter values against the policy. Returns the warnings, and throws InputError for an
/// error.
std::vector<Diagnostic> check_values(const authz::Decider& decider, const Parameters& given);

/// The `now` of a request with these values. Throws InputError if any is not valid.
std::int64_t time_of_request(const authz::Decider& decider, const Parameters& given);

}  // namespace rtcheck::audit
