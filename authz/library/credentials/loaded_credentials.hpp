#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "policy/check/policy.hpp"

namespace rtcheck::authz {

struct Token;

/// A verified token, and the name by which messages refer to it.
struct NamedToken {
  std::string name;
  std::shared_ptr<const Token> token;
};

/// A credential whose statements have been added to a policy.
struct LoadedCredential {
  NamedToken source;
  /// The issuer's name if the policy binds its key to one, and otherwise the key.
  engine::Value issuer;
  engine::Value id;
  policy::StatementId first;
};

/// The tokens that were added to a policy together.
struct CredentialLayer {
  std::vector<LoadedCredential> credentials;  // Sorted by `first`.
  policy::Revoked revoked;
  /// Maps a revoked id to the name of its revocation list, for lists signed with a key that the
  /// policy binds to no name.
  boost::unordered_flat_map<engine::Value, std::string> nameless_lists;
};

/// All that a policy knows of tokens.
struct LoadedCredentials {
  /// Null if the statement is the policy's own.
  [[nodiscard]] const LoadedCredential* source_of(policy::StatementId statement) const;

  std::optional<std::string> audience{};
  std::vector<std::shared_ptr<const CredentialLayer>> layers{};
};

}  // namespace rtcheck::authz
