#include "authz/library/credentials/token.hpp"

#include <fmt/chrono.h>

#include <algorithm>

#include <charconv>
#include <cmath>
#include "authz/support/crypto/jws.hpp"
#include "authz/support/format_error.hpp"
#include "authz/support/json/json_writer.hpp"
#include "engine/text/source_line.hpp"

namespace rtcheck::authz {
namespace {

constexpr std::string_view credential_type = "rt+jwt";
constexpr std::string_view revocations_type = "rt-revocations+jwt";

/// `typ` is a media type, so case and a leading `application/` make no difference.
Claims::Kind kind_in(const JsonFields& header) {
  constexpr std::string_view optional_prefix = "application/";
  std::string type = engine::ascii_lower(std::string(header.text("typ")));
  type.erase(0, type.starts_with(optional_prefix) ? optional_prefix.size() : 0);
  if (type != credential_type && type != revocations_type) {
    header.refuse("is of another type of token");
  }
  return type == credential_type ? Claims::Kind::credential : Claims::Kind::revocations;
}

enum class Rounding : std::uint8_t { down, up };

/// RFC 7519 lets a time have a fraction. It is rounded so that a credential never holds for longer.
std::int64_t time_in(const JsonFields& payload, std::string_view key, Rounding rounding) {
  const JsonValue& time = payload.get(key);
  double seconds = -1;
  if (time.kind == JsonValue::Kind::number) {
    std::from_chars(time.text.begin(), time.text.end(), seconds);
  }
  if (seconds < 0 || seconds > latest_time) {
    payload.refuse(fmt::format("needs a number from 0 to {} for \"{}\"", latest_time, key));
  }
  return static_cast<std::int64_t>(rounding == Rounding::up ? std::ceil(seconds) : seconds);
}

std::optional<std::int64_t> optional_time_in(const JsonFields& payload, std::string_view key,
                                             Rounding rounding) {
  return payload.has(key) ? std::optional(time_in(payload, key, rounding)) : std::nullopt;
}

Claims read_revocations(std::string_view text) {
  JsonReader reader;
  const auto payload =
      JsonFields::parse(reader, text, "the revocation list",
                        R"(it has "revoked" and may have "iat"; it never expires)");
  payload.allow_only({"revoked", "iat"});
  return {.kind = Claims::Kind::revocations,
          .issued_at = optional_time_in(payload, "iat", Rounding::down),
          .revoked = payload.texts("revoked")};
}

Claims read_credential(std::string_view text) {
  JsonReader reader;
  const auto payload =
      JsonFields::parse(reader, text, "the credential",
                        R"(it has "rt", "exp" and "jti", and may have "nbf", "iat" and "aud")");
  payload.allow_only({"rt", "exp", "jti", "nbf", "iat", "aud"});
  Claims claims{.issued_at = optional_time_in(payload, "iat", Rounding::down),
                .statements = std::string(payload.text("rt")),
                .id = std::string(payload.text("jti")),
                .not_before = optional_time_in(payload, "nbf", Rounding::up),
                .expires = time_in(payload, "exp", Rounding::down)};
  if (payload.has("aud")) {
    claims.audiences = payload.get("aud").kind == JsonValue::Kind::array
                           ? payload.texts("aud")
                           : std::vector{std::string(payload.text("aud"))};
  }
  if (claims.id.empty() || (payload.has("aud") && claims.audiences.empty())) {
    payload.refuse(claims.id.empty() ? R"(has an empty "jti")" : R"(has an empty "aud")");
  }
  return claims;
}

void write_credential(const Claims& claims, JsonWriter& writer) {
  writer.field("rt", claims.statements);
  writer.field("jti", claims.id);
  writer.field("exp", claims.expires);
  if (claims.not_before) {
    writer.field("nbf", *claims.not_before);
  }
  if (claims.audiences.size() == 1) {
    writer.field("aud", claims.audiences.front());
  } else {
    writer.field_if_any("aud", claims.audiences);
  }
}

}  // namespace

std::string sign_token(const Claims& claims, const PrivateKey& key) {
  const bool is_credential = claims.kind == Claims::Kind::credential;
  JsonWriter payload;
  payload.object([&] {
    if (is_credential) {
      write_credential(claims, payload);
    } else {
      payload.field("revoked", claims.revoked);
    }
    if (claims.issued_at) {
      payload.field("iat", *claims.issued_at);
    }
  });
  return compact_jws(
      fmt::format(R"({{"alg":"{}","typ":"{}","jwk":{}}})", key.public_key().algorithm(),
                  is_credential ? credential_type : revocations_type, key.public_key().jwk()),
      payload.finish(), key);
}

// Only the embedded `jwk` is used: a key is never fetched, nor chosen by its id.
TokenVerifier::Header TokenVerifier::read_header(std::string_view text) {
  JsonReader reader;
  const auto header = JsonFields::parse(
      reader, text, "the token's header",
      R"(it has "alg" (EdDSA, ES256 or RS256), "typ": "rt+jwt", and the issuer's public "jwk")");
  if (header.has("crit") || header.has("b64")) {
    header.refuse(R"(asks for an extension, by "crit" or "b64", and none is supported)");
  }
  const std::string_view algorithm = header.text("alg");
  const std::optional<KeyType> type = key_type_for(algorithm);
  if (!type) {
    header.refuse("names the algorithm " + engine::on_one_line(engine::quoted(algorithm)) +
                  ", which is refused");
  }
  const Claims::Kind kind = kind_in(header);
  PublicKey key = PublicKey::from_jwk(header.object("jwk"));
  if (type != key.type()) {
    header.refuse(
        fmt::format("names the algorithm {}, but its key is for {}", algorithm, key.algorithm()));
  }
  std::string thumbprint = key.thumbprint();
  return {.kind = kind, .key = std::move(key), .thumbprint = std::move(thumbprint)};
}

std::shared_ptr<const Token> TokenVerifier::verify(std::string_view compact) {
  return tokens_.get(compact, [&] {
    const Jws jws(compact);
    const auto header = headers_.get(jws.encoded_header, [&] {
      return std::make_shared<const Header>(read_header(jws.header()));
    });
    if (!jws.is_signed_by(header->key)) {
      throw FormatError("the token's signature is not valid",
                        "it is forged, or was changed after it was signed");
    }
    return std::make_shared<const Token>(Token{.compact = std::string(compact),
                                               .signer = header->thumbprint,
                                               .algorithm = header->key.algorithm(),
                                               .claims = header->kind == Claims::Kind::credential
                                                             ? read_credential(jws.payload)
                                                             : read_revocations(jws.payload)});
  });
}

std::string time_text(std::int64_t seconds) {
  return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(static_cast<std::time_t>(seconds)));
}

std::optional<std::string> clock_text(std::string_view parameter, std::int64_t value) {
  return parameter == policy::clock_parameter && value >= 0 && value <= latest_time
             ? std::optional(time_text(value))
             : std::nullopt;
}

}  // namespace rtcheck::authz
