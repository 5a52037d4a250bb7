#include "authz/service/endpoints/log.hpp"

#include <cstdio>

#include "engine/text/unicode.hpp"

namespace rtcheck::service {

void note(std::string_view event) { note(event, {}); }

void note(std::string_view event, std::span<const Diagnostic> diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += to_string(diagnostic);
  }
  text += "rtcheck: " + engine::printable(event) + '\n';
  std::ignore = std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace rtcheck::service
