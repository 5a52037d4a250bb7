#include "authz/support/crypto/jws.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/support/crypto/bytes.hpp"
#include "authz/support/format_error.hpp"

namespace rtcheck::authz {
namespace {

std::string decoded_part(std::string_view text, std::string_view name) {
  std::optional<std::string> bytes = from_base64url(text);
  if (!bytes) {
    throw FormatError(fmt::format("the token's {} is not canonical base64url", name),
                      "it may have been cut short, padded or broken into lines");
  }
  return std::move(*bytes);
}

}  // namespace

Jws::Jws(std::string_view compact) {
  if (compact.size() > max_token_bytes) {
    throw FormatError(fmt::format("the token has more than {} bytes", max_token_bytes),
                      "split what it says among several");
  }
  if (std::ranges::count(compact, '.') != 2) {
    throw FormatError(
        "this is not a signed token",
        "a token is one line with three parts between dots, as `rtcheck sign` prints it");
  }
  signed_text = compact.substr(0, compact.rfind('.'));
  encoded_header = compact.substr(0, compact.find('.'));
  payload = decoded_part(signed_text.substr(compact.find('.') + 1), "payload");
  signature = decoded_part(compact.substr(signed_text.size() + 1), "signature");
}

std::string Jws::header() const { return decoded_part(encoded_header, "header"); }

std::string compact_jws(std::string_view header, std::string_view payload, const PrivateKey& key) {
  const std::string signed_text = to_base64url(header) + '.' + to_base64url(payload);
  return signed_text + '.' + to_base64url(key.sign(signed_text));
}

}  // namespace rtcheck::authz
