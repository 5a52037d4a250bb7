#pragma once

#include <openssl/types.h>

#include <memory>
#include <string>

#include <optional>
#include "authz/support/json/json_fields.hpp"

namespace rtcheck::authz {

enum class KeyType : std::uint8_t { ed25519, p256, rsa };

inline constexpr int least_rsa_bits = 2048;
inline constexpr int default_rsa_bits = 3072;
inline constexpr int max_rsa_bits = 8192;

/// Nullopt unless `algorithm` names a supported JWS algorithm.
std::optional<KeyType> key_type_for(std::string_view algorithm);

/// An Ed25519, P-256 or RSA key. Its type alone decides the algorithm.
class PublicKey {
 public:
  // These throw a FormatError for a key of any other type or size, or one that anyone could sign
  // with.
  explicit PublicKey(std::shared_ptr<EVP_PKEY> key);
  static PublicKey from_jwk(const JsonFields& jwk);

  [[nodiscard]] KeyType type() const { return type_; }
  /// `EdDSA`, `ES256` or `RS256`.
  [[nodiscard]] std::string_view algorithm() const;
  /// The JWK with only its required members, in the form that RFC 7638 hashes.
  [[nodiscard]] const std::string& jwk() const { return jwk_; }
  [[nodiscard]] std::string thumbprint() const;

  /// The signature is in JWS format.
  [[nodiscard]] bool verifies(std::string_view message, std::string_view signature) const;

  [[nodiscard]] EVP_PKEY* native() const { return key_.get(); }
  /// The hash function, as OpenSSL names it; null for Ed25519, which has its own.
  [[nodiscard]] const char* digest_name() const {
    return type_ == KeyType::ed25519 ? nullptr : "SHA256";
  }

 private:
  std::shared_ptr<EVP_PKEY> key_;
  KeyType type_;
  std::string jwk_;
};

/// The size of a P-256 coordinate, and of each half of a P-256 signature.
inline constexpr int p256_bytes = 32;

/// Big-endian, padded to that size.
std::string bytes_of_number(const BIGNUM* number, int size);

}  // namespace rtcheck::authz
