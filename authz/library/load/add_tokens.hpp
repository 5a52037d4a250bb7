#pragma once

#include "authz/library/credentials/token.hpp"
#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

/// Returns `base` plus the tokens, sharing its memory. Expiry and revocation are checked later, for
/// each request, by a ValidityFilter. Null if there is any error.
std::unique_ptr<const LoadedPolicy> add_tokens(const LoadedPolicy& base,
                                               std::span<const NamedToken> tokens,
                                               std::vector<Diagnostic>& diagnostics);

/// Reports what would make a credential with these statements fail to load. If `relying`, the
/// policy that will use it, is null, any one name is accepted as the issuer's.
void check_before_signing(const Source& statements, const PublicKey& key,
                          const LoadedPolicy* relying, std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
