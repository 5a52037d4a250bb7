#pragma once

#include <functional>
#include <optional>

#include <vector>
#include "authz/support/crypto/public_key.hpp"

namespace rtcheck::authz {

/// An Ed25519, P-256 or RSA key that signs tokens.
class PrivateKey {
 public:
  /// Returns the passphrases to try.
  using Passphrases = std::function<std::vector<std::string>()>;

  /// `bits` applies only to RSA.
  static PrivateKey generate(KeyType type, int bits);
  /// Asks for passphrases only if the key has one. Throws a FormatError.
  static PrivateKey from_pem(std::string_view pem, const Passphrases& passphrases);

  /// PKCS #8, as `openssl genpkey` writes it.
  [[nodiscard]] std::string pem(const std::optional<std::string>& passphrase) const;
  [[nodiscard]] const PublicKey& public_key() const { return key_; }
  /// Returns the signature in JWS format.
  [[nodiscard]] std::string sign(std::string_view message) const;

 private:
  explicit PrivateKey(EVP_PKEY* key);

  PublicKey key_;
};

/// Nullopt unless the text has a `PUBLIC KEY` block.
std::optional<PublicKey> public_key_from_pem(std::string_view pem);

}  // namespace rtcheck::authz
