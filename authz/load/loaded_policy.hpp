#pragma once

#include <memory>
#include <vector>

#include "authz/credentials/held.hpp"
#include "authz/load/policy_files.hpp"
#include "policy/compile/compiled_policy.hpp"
#include "policy/policy.hpp"

namespace rtcheck::authz {

/// A policy without errors, and its program.
struct LoadedPolicy {
  policy::Policy checked;
  policy::CompiledPolicy compiled;
  Holdings holdings{};
};

/// Null if there is any error.
std::unique_ptr<const LoadedPolicy> load_policy(PolicyFiles files,
                                                std::vector<Diagnostic>& diagnostics);

std::unique_ptr<const LoadedPolicy> with_audience(LoadedPolicy loaded,
                                                  std::optional<std::string> audience);

}  // namespace rtcheck::authz
