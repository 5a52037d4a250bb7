#pragma once

#include <vector>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Files that read as a frozen policy with its changes. Statements stay on their lines, and the
/// added ones are in the last file.
std::vector<File> write_policy(const Policy& policy);

}  // namespace rtcheck::policy
