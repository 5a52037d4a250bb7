#pragma once

#include "authz/library/credentials/token.hpp"
#include "authz/support/crypto/jws.hpp"

namespace rtcheck::test {

/// Someone with a real key.
struct Issuer {
  explicit Issuer(authz::KeyType type = authz::KeyType::ed25519)
      : key(authz::PrivateKey::generate(type, authz::least_rsa_bits)) {}

  [[nodiscard]] std::string principal() const {
    return "\"key:" + key.public_key().thumbprint() + '"';
  }
  /// The line by which a policy gives the key a name.
  [[nodiscard]] std::string named(const std::string& name) const {
    return "key " + name + " = \"" + key.public_key().thumbprint() + "\"\n";
  }

  /// Unless the claims say otherwise, it has the id `id` and holds for ever.
  [[nodiscard]] std::string says(std::string statements, authz::Claims claims = {}) const {
    claims.statements = std::move(statements);
    claims.id = claims.id.empty() ? "id" : claims.id;
    claims.expires = claims.expires == 0 ? authz::latest_time : claims.expires;
    return sign_token(claims, key);
  }
  [[nodiscard]] std::string revokes(std::string id) const {
    return sign_token({.kind = authz::Claims::Kind::revocations, .revoked = {std::move(id)}}, key);
  }

  authz::PrivateKey key;
};

}  // namespace rtcheck::test
