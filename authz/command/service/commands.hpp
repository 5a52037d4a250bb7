#pragma once

#include "authz/cli/shared/output.hpp"
#include "authz/cli/shared/usage.hpp"
#include "authz/store/basis.hpp"

namespace rtcheck::cli {

// Each parses the words after its name, and runs. They throw what `main` reports.
void run_serve(std::vector<std::string> words, Invocation& invocation);
void run_store(std::vector<std::string> words, Invocation& invocation);

store::Paths policy_paths(const Invocation& invocation);

}  // namespace rtcheck::cli
