#pragma once

#include <memory>
#include <vector>

#include "authz/library/credentials/loaded_credentials.hpp"
#include "authz/support/policy_files.hpp"
#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::authz {

/// A policy without errors, and its program.
struct LoadedPolicy {
  policy::Policy checked;
  policy::CompiledPolicy compiled;
  LoadedCredentials credentials{};
};

/// What loading normally discards: the full source text, and the warnings with their spans in it.
struct PolicyText {
  engine::Sources sources;
  std::vector<engine::Diagnostic> warnings;
};

/// Null if there is any error.
std::unique_ptr<const LoadedPolicy> load_policy(PolicyFiles files,
                                                std::vector<Diagnostic>& diagnostics,
                                                PolicyText* kept = nullptr);

std::unique_ptr<const LoadedPolicy> with_audience(LoadedPolicy loaded,
                                                  std::optional<std::string> audience);

}  // namespace rtcheck::authz
