#include "authz/support/crypto/public_key.hpp"

#include <fmt/core.h>
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/param_build.h>

#include <array>
#include <ranges>

#include "authz/support/crypto/bytes.hpp"
#include "authz/support/crypto/openssl.hpp"
#include "authz/support/format_error.hpp"
#include "engine/base/integer.hpp"

namespace rtcheck::authz {
namespace {

using Bignum = Owned<BIGNUM, BN_free>;

constexpr std::string_view supported_keys =
    "the key types are Ed25519, P-256, and RSA of 2048 to 8192 bits";

struct Algorithm {
  std::string_view name;
  KeyType type;
};

/// The first name for each key type is the one that is written. RFC 9864 adds the name Ed25519.
constexpr std::array<Algorithm, 4> algorithms{{{.name = "EdDSA", .type = KeyType::ed25519},
                                               {.name = "Ed25519", .type = KeyType::ed25519},
                                               {.name = "ES256", .type = KeyType::p256},
                                               {.name = "RS256", .type = KeyType::rsa}}};

Bignum number_from(std::string_view bytes) {
  Bignum number(BN_bin2bn(bytes_of(bytes), static_cast<int>(bytes.size()), nullptr));
  require_openssl(number != nullptr);
  return number;
}

Bignum part_of(const EVP_PKEY* key, const char* name) {
  BIGNUM* number = nullptr;
  require_openssl(EVP_PKEY_get_bn_param(key, name, &number) == 1);
  return Bignum(number);
}

std::string ed25519_point(const EVP_PKEY* key) {
  std::string point(32, '\0');
  std::size_t size = point.size();
  require_openssl(EVP_PKEY_get_raw_public_key(key, room_in(point), &size) == 1);
  return point;
}

/// OpenSSL takes these Ed25519 points, though with them a signature can fit any message. On the
/// curve, eight times a point is neutral just if y(y^2 - 1)(d y^4 + 2 y^2 - 1) = 0, where d =
/// -121665/121666.
bool has_small_order(std::string point) {
  point.back() = static_cast<char>(static_cast<unsigned char>(point.back()) & 0x7FU);
  engine::Integer y;
  for (const char byte : point | std::views::reverse) {
    y = (y * 256) + static_cast<unsigned char>(byte);
  }
  const engine::Integer square = y * y;
  const engine::Integer product =
      y * (square - 1) * ((121'666 * ((2 * square) - 1)) - (121'665 * square * square));
  const engine::Integer prime = engine::power(2, 255) - 19;
  return floor_modulo(product, prime) == 0;
}

KeyType type_of_key(const EVP_PKEY* key) {
  if (EVP_PKEY_is_a(key, "ED25519") == 1) {
    if (has_small_order(ed25519_point(key))) {
      throw FormatError("anyone could sign with this key", "make another with `rtcheck keygen`");
    }
    return KeyType::ed25519;
  }
  if (std::array<char, 64> curve{};
      EVP_PKEY_is_a(key, "EC") == 1 &&
      EVP_PKEY_get_group_name(key, curve.data(), curve.size(), nullptr) == 1 &&
      std::string_view(curve.data()) == SN_X9_62_prime256v1) {
    return KeyType::p256;
  }
  if (EVP_PKEY_is_a(key, "RSA") != 1) {
    throw FormatError("this type of key is not supported", std::string(supported_keys));
  }
  if (const int bits = EVP_PKEY_get_bits(key); bits < least_rsa_bits || bits > max_rsa_bits) {
    throw FormatError(fmt::format("the RSA key has {} bits", bits), std::string(supported_keys));
  }
  // With exponent 1 anyone could sign, and a long exponent makes verifying slow.
  if (const Bignum e = part_of(key, OSSL_PKEY_PARAM_RSA_E);
      BN_is_odd(e.get()) == 0 || BN_is_one(e.get()) == 1 || BN_num_bits(e.get()) > 64) {
    throw FormatError("the RSA key's exponent is not an odd number from 3 to 2^64",
                      "the usual one is 65537");
  }
  return KeyType::rsa;
}

std::string jwk_of(const EVP_PKEY* key, KeyType type) {
  const auto part = [&](const char* name) {
    const Bignum number = part_of(key, name);
    return to_base64url(bytes_of_number(
        number.get(), type == KeyType::p256 ? p256_bytes : BN_num_bytes(number.get())));
  };
  if (type == KeyType::p256) {
    return fmt::format(R"({{"crv":"P-256","kty":"EC","x":"{}","y":"{}"}})",
                       part(OSSL_PKEY_PARAM_EC_PUB_X), part(OSSL_PKEY_PARAM_EC_PUB_Y));
  }
  if (type == KeyType::rsa) {
    return fmt::format(R"({{"e":"{}","kty":"RSA","n":"{}"}})", part(OSSL_PKEY_PARAM_RSA_E),
                       part(OSSL_PKEY_PARAM_RSA_N));
  }
  return fmt::format(R"({{"crv":"Ed25519","kty":"OKP","x":"{}"}})",
                     to_base64url(ed25519_point(key)));
}

/// Decodes a member of the JWK. Without `size`, it must be a number with no leading zero byte.
std::string member_of(const JsonFields& jwk, std::string_view name,
                      std::optional<std::size_t> size) {
  const std::string bytes = from_base64url(jwk.text(name)).value_or("");
  if (size ? bytes.size() != *size : bytes.empty() || bytes[0] == '\0') {
    jwk.refuse(
        fmt::format("has a key whose \"{}\" is not canonical base64url of the right length", name));
  }
  return bytes;
}

/// Null if the parts make no key.
EVP_PKEY* imported(const char* algorithm, const auto& push_parts) {
  const Owned<OSSL_PARAM_BLD, OSSL_PARAM_BLD_free> builder(OSSL_PARAM_BLD_new());
  require_openssl(builder && push_parts(builder.get()));
  const Owned<OSSL_PARAM, OSSL_PARAM_free> parts(OSSL_PARAM_BLD_to_param(builder.get()));
  const Owned<EVP_PKEY_CTX, EVP_PKEY_CTX_free> context(
      EVP_PKEY_CTX_new_from_name(nullptr, algorithm, nullptr));
  require_openssl(parts && context && EVP_PKEY_fromdata_init(context.get()) == 1);
  EVP_PKEY* key = nullptr;
  return EVP_PKEY_fromdata(context.get(), &key, EVP_PKEY_PUBLIC_KEY, parts.get()) == 1 ? key
                                                                                       : nullptr;
}

EVP_PKEY* key_in(const JsonFields& jwk) {
  const std::string_view type = jwk.text("kty");
  if (type == "OKP" && jwk.text("crv") == "Ed25519") {
    const std::string point = member_of(jwk, "x", 32);
    return EVP_PKEY_new_raw_public_key_ex(nullptr, "ED25519", nullptr, bytes_of(point),
                                          point.size());
  }
  if (type == "EC" && jwk.text("crv") == "P-256") {
    const std::string point =
        '\x04' + member_of(jwk, "x", p256_bytes) + member_of(jwk, "y", p256_bytes);
    return imported("EC", [&](OSSL_PARAM_BLD* parts) {
      return OSSL_PARAM_BLD_push_utf8_string(parts, OSSL_PKEY_PARAM_GROUP_NAME, SN_X9_62_prime256v1,
                                             0) == 1 &&
             OSSL_PARAM_BLD_push_octet_string(parts, OSSL_PKEY_PARAM_PUB_KEY, point.data(),
                                              point.size()) == 1;
    });
  }
  if (type != "RSA") {
    throw FormatError("this type of key is not supported", std::string(supported_keys));
  }
  const Bignum n = number_from(member_of(jwk, "n", std::nullopt));
  const Bignum e = number_from(member_of(jwk, "e", std::nullopt));
  return imported("RSA", [&](OSSL_PARAM_BLD* parts) {
    return OSSL_PARAM_BLD_push_BN(parts, OSSL_PKEY_PARAM_RSA_N, n.get()) == 1 &&
           OSSL_PARAM_BLD_push_BN(parts, OSSL_PKEY_PARAM_RSA_E, e.get()) == 1;
  });
}

/// JWS writes the two numbers side by side, and OpenSSL wants DER.
std::string der_signature(std::string_view halves) {
  const Owned<ECDSA_SIG, ECDSA_SIG_free> signature(ECDSA_SIG_new());
  Bignum r = number_from(halves.substr(0, p256_bytes));
  Bignum s = number_from(halves.substr(p256_bytes));
  require_openssl(signature && ECDSA_SIG_set0(signature.get(), r.release(), s.release()) == 1);
  const int size = i2d_ECDSA_SIG(signature.get(), nullptr);
  require_openssl(size > 0);
  std::string der(static_cast<std::size_t>(size), '\0');
  unsigned char* next = room_in(der);
  require_openssl(i2d_ECDSA_SIG(signature.get(), &next) == size);
  return der;
}

}  // namespace

std::string bytes_of_number(const BIGNUM* number, int size) {
  std::string bytes(static_cast<std::size_t>(size), '\0');
  require_openssl(BN_bn2binpad(number, room_in(bytes), size) == size);
  return bytes;
}

PublicKey::PublicKey(std::shared_ptr<EVP_PKEY> key)
    : key_(std::move(key)), type_(type_of_key(key_.get())), jwk_(jwk_of(key_.get(), type_)) {}

PublicKey PublicKey::from_jwk(const JsonFields& jwk) {
  const QuietErrors quiet;
  for (const char* secret : {"d", "p", "q", "dp", "dq", "qi", "oth", "k"}) {
    if (jwk.has(secret)) {
      throw FormatError("the header's key has a private part",
                        "whoever has seen this token can sign with that key; replace the key");
    }
  }
  std::shared_ptr<EVP_PKEY> native(key_in(jwk), EVP_PKEY_free);
  if (!native) {
    jwk.refuse("has a key that is not valid");
  }
  PublicKey key(std::move(native));
  if ((jwk.has("alg") && key_type_for(jwk.text("alg")) != key.type()) ||
      (jwk.has("use") && jwk.text("use") != "sig")) {
    jwk.refuse("has a key that is marked for another use");
  }
  return key;
}

std::optional<KeyType> key_type_for(std::string_view algorithm) {
  const auto* known = std::ranges::find(algorithms, algorithm, &Algorithm::name);
  return known == algorithms.end() ? std::nullopt : std::optional(known->type);
}

std::string_view PublicKey::algorithm() const {
  return std::ranges::find(algorithms, type_, &Algorithm::type)->name;
}

std::string PublicKey::thumbprint() const { return to_base64url(sha256(jwk_)); }

bool PublicKey::verifies(std::string_view message, std::string_view signature) const {
  const QuietErrors quiet;
  if (std::cmp_not_equal(signature.size(),
                         type_ == KeyType::p256 ? 2 * p256_bytes : EVP_PKEY_get_size(native()))) {
    return false;
  }
  const std::string converted =
      type_ == KeyType::p256 ? der_signature(signature) : std::string(signature);
  const Owned<EVP_MD_CTX, EVP_MD_CTX_free> context(EVP_MD_CTX_new());
  require_openssl(context && EVP_DigestVerifyInit_ex(context.get(), nullptr, digest_name(), nullptr,
                                                     nullptr, native(), nullptr) == 1);
  return EVP_DigestVerify(context.get(), bytes_of(converted), converted.size(), bytes_of(message),
                          message.size()) == 1;
}

}  // namespace rtcheck::authz
