#pragma once

#include "authz/decide/decider.hpp"

namespace rtcheck::authz {

/// As `Policy::list` describes it. Each entry is a decision, so the two cannot disagree.
Listing list(const Decider& decider, const Search& search, Options options);

}  // namespace rtcheck::authz
