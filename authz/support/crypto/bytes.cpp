#include "authz/support/crypto/bytes.hpp"

#include <fmt/format.h>
#include <openssl/rand.h>

#include <algorithm>
#include <array>
#include <span>

#include "authz/support/crypto/openssl.hpp"

namespace rtcheck::authz {
namespace {

constexpr std::string_view alphabet =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

}  // namespace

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
  // Maps base64url to the base64 alphabet that OpenSSL reads, and other bytes to one that it
  // rejects.
  static constexpr auto translation = [] {
    std::array<char, 256> table{};
    table.fill('!');
    for (const char c : alphabet) {
      table.at(static_cast<unsigned char>(c)) = c;
    }
    table['-'] = '+';
    table['_'] = '/';
    return table;
  }();
  const std::size_t spare_bits = 6 * text.size() % 8;
  if (spare_bits == 6 || (spare_bits > 0 && alphabet.find(text.back()) % (1U << spare_bits) != 0)) {
    return std::nullopt;
  }
  std::string standard(text);
  for (char& c : standard) {
    c = translation.at(static_cast<unsigned char>(c));
  }
  standard.resize(4 * ((text.size() + 3) / 4), 'A');
  std::string bytes(standard.size(), '\0');
  if (!std::in_range<int>(standard.size()) ||
      EVP_DecodeBlock(room_in(bytes), bytes_of(standard), static_cast<int>(standard.size())) < 0) {
    return std::nullopt;
  }
  bytes.resize(3 * text.size() / 4);
  return bytes;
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
