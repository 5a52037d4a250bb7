#pragma once

#include "authz/library/credentials/loaded_credentials.hpp"
#include "authz/library/credentials/token.hpp"
#include "authz/support/policy_files.hpp"

namespace rtcheck::authz {

/// Reads files with one token per line. A token that fails verification is an error.
std::vector<NamedToken> read_tokens(PolicyFiles files, TokenVerifier& verifier,
                                    std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
