#pragma once

#include <string>
#include <vector>

#include "policy/check/policy.hpp"
#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

/// Parses and checks files as one policy. After an error, only the result's sources may be used.
Policy read_policy(std::vector<File> files, Diagnostics& diagnostics);

enum class Requested : std::uint8_t { role, body };

/// Parses and checks the role of a request, such as `A.Rating(level >= 3)`, into a membership
/// of `this`, or else a whole body. Its values go into `pool`, which extends the policy's.
std::optional<Formula> read_requested(Requested what, const Sources& sources, FileId file,
                                      const Policy& policy, engine::ValuePool& pool,
                                      Diagnostics& diagnostics);

/// Reads a statement, and runs the checks that need no other statement.
Statement read_checked_statement(Node node, const Scope& scope, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
