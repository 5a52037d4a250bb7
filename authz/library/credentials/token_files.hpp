#pragma once

#include "authz/library/credentials/loaded_credentials.hpp"
#include "authz/library/credentials/token.hpp"
#include "authz/support/policy_files.hpp"

namespace rtcheck::authz {

/// The tokens in files that have one on each line. Any that is not valid is an error.
std::vector<NamedToken> read_tokens(PolicyFiles files, TokenVerifier& verifier,
                                    std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
