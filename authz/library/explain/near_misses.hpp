#pragma once

#include <string>
#include <vector>

#include "authz/checker/proof.hpp"
#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

/// A "did you mean" line for each name in a denied request that the policy nearly has.
std::vector<std::string> near_misses(const LoadedPolicy& loaded, const Question& question);

}  // namespace rtcheck::authz
