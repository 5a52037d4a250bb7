#pragma once

#include <optional>
#include <string>
#include <vector>

#include "authz/support/crypto/private_key.hpp"
#include "authz/support/lru_cache.hpp"

namespace rtcheck::authz {

/// The end of the year 9999.
inline constexpr std::int64_t latest_time = 253'402'300'799;

/// What an issuer says: either statements, or which of its credentials are revoked. Times are Unix
/// seconds.
struct Claims {
  enum class Kind : std::uint8_t { credential, revocations };

  Kind kind = Kind::credential;
  std::optional<std::int64_t> issued_at{};
  // For a credential.
  std::string statements{};
  std::string id{};
  std::optional<std::int64_t> not_before{};
  /// The first second at which the credential is no longer valid.
  std::int64_t expires = 0;
  /// Empty if the credential is for any audience.
  std::vector<std::string> audiences{};
  // For revocations, which never lapse.
  std::vector<std::string> revoked{};
};

/// Claims whose signature has been verified.
struct Token {
  std::string compact;
  /// The thumbprint of the signing key.
  std::string signer;
  std::string_view algorithm;
  Claims claims;
};

std::string sign_token(const Claims& claims, const PrivateKey& key);

/// Verifies tokens, and caches recent tokens and keys so that each is verified or imported once.
class TokenVerifier {
 public:
  /// Throws a FormatError. Does not check the validity period, the audience or the statements.
  std::shared_ptr<const Token> verify(std::string_view compact);

 private:
  struct Header {
    Claims::Kind kind;
    PublicKey key;
    std::string thumbprint;
  };

  static Header read_header(std::string_view text);

  LruCache<Token> tokens_{16'384, std::size_t{16} << 20U};
  LruCache<Header> headers_{1024, std::size_t{1} << 20U};
};

/// RFC 3339, in UTC.
std::string time_text(std::int64_t seconds);

/// `time_text` of the value if the parameter is `now` and the value is in range; otherwise nullopt.
std::optional<std::string> clock_text(std::string_view parameter, std::int64_t value);

}  // namespace rtcheck::authz
