#include "authz/crypto/bytes.hpp"

#include <fmt/format.h>
#include <openssl/rand.h>

#include <algorithm>
#include <span>

#include "authz/crypto/openssl.hpp"

namespace rtcheck::authz {

std::string to_base64url(std::string_view bytes) {
  require_openssl(std::in_range<int>(2 * bytes.size()));
  std::string text((4 * ((bytes.size() + 2) / 3)) + 1, '\0');
  EVP_EncodeBlock(room_in(text), bytes_of(bytes), static_cast<int>(bytes.size()));
  text.resize(((4 * bytes.size()) + 2) / 3);
  std::ranges::replace(text, '+', '-');
  std::ranges::replace(text, '/', '_');
  return text;
}

std::optional<std::string> from_base64url(std::string_view text) {
  std::string standard(text);
  std::ranges::replace(standard, '-', '+');
  std::ranges::replace(standard, '_', '/');
  standard.resize(4 * ((text.size() + 3) / 4), 'A');
  std::string bytes(standard.size(), '\0');
  if (!std::in_range<int>(standard.size()) ||
      EVP_DecodeBlock(room_in(bytes), bytes_of(standard), static_cast<int>(standard.size())) < 0) {
    return std::nullopt;
  }
  bytes.resize(3 * text.size() / 4);
  return to_base64url(bytes) == text ? std::optional(std::move(bytes)) : std::nullopt;
}

std::string to_hex(std::string_view bytes) {
  return fmt::format("{:02x}", fmt::join(std::span(bytes_of(bytes), bytes.size()), ""));
}

std::string sha256(std::string_view bytes) {
  std::string digest(32, '\0');
  require_openssl(
      EVP_Digest(bytes.data(), bytes.size(), room_in(digest), nullptr, EVP_sha256(), nullptr) == 1);
  return digest;
}

std::string random_bytes(std::size_t count) {
  std::string bytes(count, '\0');
  require_openssl(RAND_bytes(room_in(bytes), static_cast<int>(count)) == 1);
  return bytes;
}

}  // namespace rtcheck::authz
