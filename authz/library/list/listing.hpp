#pragma once

#include "authz/library/list/open_request.hpp"

namespace rtcheck::authz {

/// The candidates for an open member or owner. Nullopt if any principal is a candidate, or if the
/// search was cut short.
std::optional<std::vector<engine::Value>> reached_principals(Search::Open open,
                                                             OpenRequest& open_request);

/// Implements `Policy::list`. Each entry comes from a decision, so listing and deciding cannot
/// disagree. `*may_have_wildcards` is set if `wildcards_of` is worth calling.
Listing list(const Decider& decider, const Search& search, Options options,
             bool* may_have_wildcards = nullptr);

}  // namespace rtcheck::authz
