#pragma once

#include "authz/library/credentials/token.hpp"
#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

/// A policy that shares the base's memory, and also has the tokens. Whether each holds is judged by
/// a ValidityFilter. Null if there is any error.
std::unique_ptr<const LoadedPolicy> add_tokens(const LoadedPolicy& base,
                                               std::span<const NamedToken> tokens,
                                               std::vector<Diagnostic>& diagnostics);

/// Reports what would keep a credential with these statements from being read. Without a policy
/// that relies on it, any one name may be the issuer's.
void check_before_signing(const Source& statements, const PublicKey& key,
                          const LoadedPolicy* relying, std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
