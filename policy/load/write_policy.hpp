#pragma once

#include <vector>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Writes a frozen policy, including its changes, back to source files. Statements keep their line
/// numbers, and added ones go in the last file.
std::vector<File> write_policy(const Policy& policy);

}  // namespace rtcheck::policy
