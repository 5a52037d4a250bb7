#pragma once

#include "authz/support/crypto/private_key.hpp"

namespace rtcheck::authz {

inline constexpr std::size_t max_token_bytes = std::size_t{1} << 16U;

/// The decoded parts of a JWS in compact form. Nothing about it has been verified.
struct Jws {
  /// The text must outlast this. Throws a FormatError.
  explicit Jws(std::string_view compact);

  [[nodiscard]] bool is_signed_by(const PublicKey& key) const {
    return key.verifies(signed_text, signature);
  }

  /// Throws a FormatError.
  [[nodiscard]] std::string header() const;

  /// An issuer sends the same header every time, so it is decoded only on demand.
  std::string_view encoded_header;
  std::string payload;
  std::string signature;
  std::string_view signed_text;
};

std::string compact_jws(std::string_view header, std::string_view payload, const PrivateKey& key);

}  // namespace rtcheck::authz
