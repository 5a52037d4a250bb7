#pragma once

#include "authz/library/list/open_request.hpp"

namespace rtcheck::authz {

/// The principals that could take the place of an open member or owner. Nothing if anyone could, or
/// if the search for them was cut short.
std::optional<std::vector<engine::Value>> reached_principals(Search::Open open,
                                                             OpenRequest& open_request);

/// As `Policy::list` describes it. Each entry is a decision, so the two cannot disagree.
/// `may_have_wildcards` is set if it is worth asking for them.
Listing list(const Decider& decider, const Search& search, Options options,
             bool* may_have_wildcards = nullptr);

}  // namespace rtcheck::authz
