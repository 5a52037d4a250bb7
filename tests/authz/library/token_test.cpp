#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fmt/core.h>
#include <fstream>
#include <sstream>

#include "authz/support/crypto/bytes.hpp"
#include "authz/support/format_error.hpp"
#include "tests/support/folders.hpp"
#include "tests/support/issuer.hpp"

namespace rtcheck::test {
namespace {

using authz::KeyType;
using testing::HasSubstr;

constexpr std::array key_types{KeyType::ed25519, KeyType::p256, KeyType::rsa};
constexpr const char* good_payload = R"({"rt":"A.r <- B","exp":9,"jti":"x"})";

std::string format_error_of(const std::string& token, authz::TokenVerifier& verifier) {
  try {
    verifier.verify(token);
    return "accepted";
  } catch (const authz::FormatError& refusal) {
    return refusal.what();
  }
}

std::string format_error_of(const std::string& token) {
  authz::TokenVerifier verifier;
  return format_error_of(token, verifier);
}

/// Signed as it stands. `JWK` in the header stands for the key.
std::string signed_as_is(const Issuer& issuer, std::string header,
                         const std::string& payload = good_payload) {
  if (const std::size_t at = header.find("JWK"); at != std::string::npos) {
    header.replace(at, 3, issuer.key.public_key().jwk());
  }
  return compact_jws(header, payload, issuer.key);
}

TEST(Token, AgreesWithTheVectorsOfTheRfcs) {
  const std::ifstream file(shared_folder() / "cases/jose-vectors.json");
  if (!file) {
    GTEST_SKIP() << shared_folder() << " is absent";
  }
  const std::string text = (std::stringstream() << file.rdbuf()).str();
  authz::JsonReader reader;
  const auto vectors = authz::JsonFields::parse(reader, text, "", "");
  ASSERT_FALSE(vectors.array("jws").empty() || vectors.array("thumbprints").empty());
  for (const authz::JsonValue& item : vectors.array("jws")) {
    const auto vector = vectors.nested(item);
    const auto key = authz::PublicKey::from_jwk(vector.object("jwk"));
    authz::Jws jws(vector.text("compact"));
    EXPECT_EQ(key.algorithm(), vector.text("alg"));
    EXPECT_TRUE(jws.is_signed_by(key)) << vector.text("source");
    jws.signed_text.remove_suffix(1);
    EXPECT_FALSE(jws.is_signed_by(key));
  }
  for (const authz::JsonValue& item : vectors.array("thumbprints")) {
    const auto vector = vectors.nested(item);
    EXPECT_EQ(authz::PublicKey::from_jwk(vector.object("jwk")).thumbprint(), vector.text("sha256"));
  }
}

TEST(Token, IsRefusedWithAnyByteAlteredDroppedOrAdded) {
  for (const KeyType type : key_types) {
    const std::string token = Issuer(type).says("A.r <- B");
    // It has the original in its cache.
    authz::TokenVerifier verifier;
    ASSERT_EQ(format_error_of(token, verifier), "accepted");
    for (std::size_t at = 0; at < token.size(); ++at) {
      std::vector altered{std::string(token).erase(at, 1), std::string(token).insert(at + 1, "A")};
      for (unsigned bit = 0; bit < 8; ++bit) {
        altered.emplace_back(token)[at] =
            static_cast<char>(static_cast<unsigned char>(token[at]) ^ (1U << bit));
      }
      for (const std::string& forged : altered) {
        ASSERT_NE(format_error_of(forged, verifier), "accepted") << forged;
      }
    }
  }
}

TEST(Token, HasOneSpellingInBase64url) {
  const std::string token = Issuer().says("A.r <- B");
  // Sixty-four bytes leave four bits of the last character unused.
  std::string stray_bit = token;
  ++stray_bit.back();
  for (const std::string& respelled : {stray_bit, token + "==", std::string(token).insert(8, "\n"),
                                       std::string(token).insert(8, "    ")}) {
    EXPECT_THAT(format_error_of(respelled), HasSubstr("is not canonical base64url"));
  }
  EXPECT_EQ(authz::from_base64url("-_8"), "\xFB\xFF");
  for (const std::string_view valid : {"A", "AQ", "-_8", "AAAA", "AAAAAA"}) {
    for (std::size_t at = 0; at < valid.size(); ++at) {
      std::string text(valid);
      for (int byte = 0; byte < 256; ++byte) {
        text[at] = static_cast<char>(byte);
        const std::optional<std::string> bytes = authz::from_base64url(text);
        ASSERT_TRUE(!bytes || authz::to_base64url(*bytes) == text) << text;
      }
    }
  }
}

TEST(Token, RefusesHeadersThatAreNotItsOwn) {
  const Issuer issuer;
  for (
      const auto& [header, reason] : std::vector<std::pair<std::string, std::string>>{
          {R"({"alg":"EdDSA","typ":"rt+jwt","jwk":JWK,"kid":"any"})", "accepted"},
          {R"({"alg":"EdDSA","typ":"application/RT+JWT","jwk":JWK})", "accepted"},
          {R"({"alg":"Ed25519","typ":"rt+jwt","jwk":JWK,"unread":1e400})", "accepted"},
          {R"({"alg":"none","typ":"rt+jwt","jwk":JWK})", R"("none", which is refused)"},
          {R"({"alg":"HS256","typ":"rt+jwt","jwk":JWK})", R"("HS256", which is refused)"},
          {R"({"alg":"ES256","typ":"rt+jwt","jwk":JWK})", "its key is for EdDSA"},
          {R"({"alg":"EdDSA","typ":"JWT","jwk":JWK})", "another type of token"},
          {R"({"alg":"EdDSA","jwk":JWK})", R"(lacks "typ")"},
          {R"({"alg":"EdDSA","typ":"rt+jwt","kid":"k"})", R"(lacks "jwk")"},
          {R"({"alg":"EdDSA","typ":"rt+jwt","jwk":JWK,"crit":["x"],"x":1})",
           "asks for an extension"},
          {R"({"alg":"none","alg":"EdDSA","typ":"rt+jwt","jwk":JWK})", "not valid JSON"},
          {R"({"alg":"EdDSA","\u0061lg":"EdDSA","typ":"rt+jwt","jwk":JWK})", "not valid JSON"},
          {R"({"alg":"EdDSA","typ":"rt+jwt","jwk":{"kty":"oct","k":"AA"}})", "has a private part"},
          {R"({"alg":"EdDSA","typ":"rt+jwt","jwk":{"kty":"OKP","crv":"Ed448","x":"AA"}})",
           "not supported"},
          {R"({"alg":"RS256","typ":"rt+jwt","jwk":{"kty":"RSA","n":"_____w","e":"AQAB"}})",
           "has 32 bits"},
          {fmt::format(
               R"({{"alg":"ES256","typ":"rt+jwt","jwk":{{"kty":"EC","crv":"P-256","x":"{0}","y":"{0}"}}}})",
               std::string(43, 'A')),
           "not valid"},
          {"[]", "not a JSON object"}}) {
    EXPECT_THAT(format_error_of(signed_as_is(issuer, header)), HasSubstr(reason)) << header;
  }
}

TEST(Token, RefusesAKeyWithWhichAnyoneCouldSign) {
  // The neutral point. With it, this signature fits every message.
  const std::string point = '\x01' + std::string(31, '\0');
  const std::string header = fmt::format(
      R"({{"alg":"EdDSA","typ":"rt+jwt","jwk":{{"kty":"OKP","crv":"Ed25519","x":"{}"}}}})",
      authz::to_base64url(point));
  EXPECT_THAT(
      format_error_of(authz::to_base64url(header) + '.' + authz::to_base64url(good_payload) + '.' +
                      authz::to_base64url(point + std::string(32, '\0'))),
      HasSubstr("anyone could sign with this key"));
}

TEST(Token, RefusesClaimsThatAreNotItsOwn) {
  const Issuer issuer;
  for (const auto& [payload, reason] : std::vector<std::pair<std::string, std::string>>{
           {R"({"rt":"","exp":9,"jti":"x","nbf":1,"iat":1,"aud":["a","b"]})", "accepted"},
           {R"({"rt":"","exp":9,"jti":"x","iss":"A"})", R"(cannot have "iss")"},
           {R"({"rt":"","exp":9,"jti":"x","exp":99})", "not valid JSON"},
           {R"({"rt":"","jti":"x"})", R"(lacks "exp")"},
           {R"({"rt":"","exp":9})", R"(lacks "jti")"},
           {R"({"rt":"","exp":9,"jti":""})", R"(empty "jti")"},
           {R"({"rt":[],"exp":9,"jti":"x"})", R"(needs a string for "rt")"},
           {R"({"rt":"","exp":"9","jti":"x"})", "needs a number"},
           {R"({"rt":"","exp":-0.5,"jti":"x"})", "needs a number"},
           {R"({"rt":"","exp":1e999,"jti":"x"})", "needs a number"},
           {R"({"rt":"","exp":1e99,"jti":"x"})", "needs a number"},
           {R"({"rt":"","exp":99999999999999999999,"jti":"x"})", "needs a number"},
           {R"({"rt":"","exp":9,"jti":"x","nbf":null})", "needs a number"},
           {R"({"rt":"","exp":9,"jti":"x","aud":[]})", R"(empty "aud")"},
           {R"({"revoked":["x"]})", R"(cannot have "revoked")"}}) {
    EXPECT_THAT(format_error_of(
                    signed_as_is(issuer, R"({"alg":"EdDSA","typ":"rt+jwt","jwk":JWK})", payload)),
                HasSubstr(reason))
        << payload;
  }
}

TEST(Token, NeverHoldsLongerThanATimeWithAFractionSays) {
  const authz::Claims claims =
      authz::TokenVerifier()
          .verify(signed_as_is(
              Issuer(), R"({"alg":"EdDSA","typ":"rt+jwt","jwk":JWK})",
              R"({"rt":"","jti":"x","iat":1.8e9,"nbf":1800000000.001,"exp":1800000060.999})"))
          ->claims;
  EXPECT_EQ(claims.issued_at, 1'800'000'000);
  EXPECT_EQ(claims.not_before, 1'800'000'001);
  EXPECT_EQ(claims.expires, 1'800'000'060);
}

TEST(Token, IsRefusedPastItsSize) {
  const Issuer issuer;
  EXPECT_EQ(format_error_of(issuer.says(std::string(48'000, ' '))), "accepted");
  EXPECT_EQ(format_error_of(issuer.says(std::string(50'000, ' '))),
            "the token has more than 65536 bytes");
}

TEST(LruCache, DropsWhatWasUsedLeastRecently) {
  authz::LruCache<int> recent(2, 100);
  int made = 0;
  const auto get = [&](const std::string& key) {
    return *recent.get(key, [&] { return std::make_shared<const int>(++made); });
  };
  EXPECT_THAT((std::vector{get("a"), get("b"), get("a"), get("c"), get("a"), get("b")}),
              testing::ElementsAre(1, 2, 1, 3, 1, 4));
  const std::string large(26, 'x');
  EXPECT_THAT((std::vector{get(large), get(large), get("b")}), testing::ElementsAre(5, 6, 4));
}

}  // namespace
}  // namespace rtcheck::test
