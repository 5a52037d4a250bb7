#include "engine/text/misplaced.hpp"

#include <algorithm>

namespace rtcheck::engine {

// DER starts with a sequence and a version number.
bool holds_private_key(std::string_view text) {
  using namespace std::string_view_literals;
  for (std::size_t at = text.find("-----BEGIN "); at != std::string_view::npos;
       at = text.find("-----BEGIN ", at + 1)) {
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
    if ((before == std::string_view::npos || text[before] == '\n') &&
        text.substr(at, 64).find("PRIVATE KEY-----") != std::string_view::npos) {
      return true;
    }
  }
  if (const std::size_t first = text.find_first_not_of(" \t\n");
      first != std::string_view::npos && text[first] == '{') {
    return text.find(R"("kty")") != std::string_view::npos &&
           text.find(R"("d")") != std::string_view::npos;
  }
  return text.starts_with('0') && text.substr(0, 7).find("\x02\x01"sv) != std::string_view::npos;
}

bool holds_proof(std::string_view text) {
  return text.starts_with('{') && text.find(R"("rtcheck-proof")") != std::string_view::npos;
}

bool holds_token(std::string_view text) {
  const std::string_view line = text.substr(0, text.starts_with("eyJ") ? text.find('\n') : 0);
  return std::ranges::count(line, '.') == 2 &&
         line.find_first_not_of(
             "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.") ==
             std::string_view::npos;
}

std::optional<Slip> misplaced_content(std::string_view text) {
  if (holds_private_key(text)) {
    return Slip{.message = "this file holds a private key",
                .hint = "check the order of the arguments"};
  }
  if (holds_token(text)) {
    return Slip{
        .message = "this file holds a signed token",
        .hint = "put --credential or --present before each such file, or before their folder"};
  }
  if (holds_proof(text)) {
    return Slip{.message = "this file holds a proof",
                .hint = "write `rtcheck check-proof PROOF POLICY...`"};
  }
  return std::nullopt;
}

}  // namespace rtcheck::engine
