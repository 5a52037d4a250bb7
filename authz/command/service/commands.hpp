#pragma once

#include "authz/command/shared/output.hpp"
#include "authz/command/shared/usage.hpp"
#include "authz/service/store/base_policy.hpp"

namespace rtcheck::cli {

// Each parses the words after its name, and runs. They throw what `main` reports.
void run_serve(std::vector<std::string> words, Invocation& invocation);
void run_store(std::vector<std::string> words, Invocation& invocation);

store::Paths policy_paths(const Invocation& invocation);

}  // namespace rtcheck::cli
