#include <fmt/format.h>

#include "authz/audit/report/report.hpp"
#include "authz/support/crypto/bytes.hpp"
#include "page_parts.hpp"

namespace rtcheck::audit {
namespace {

/// Escapes `<`, so that no name from a policy can close the HTML element that holds the JSON.
std::string without_markup(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  for (const char c : json) {
    if (c == '<') {
      text += "\\u003c";
    } else {
      text += c;
    }
  }
  return text;
}

}  // namespace

std::string page_of(const Report& report) {
  const std::string script =
      fmt::format("{}{}{}", page_parts::dom, page_parts::graph, page_parts::main);
  return fmt::format(page_parts::frame,
                     fmt::arg("digest", authz::to_base64url(authz::sha256(script))),
                     fmt::arg("style", page_parts::style),
                     fmt::arg("data", without_markup(report.json)), fmt::arg("script", script));
}

}  // namespace rtcheck::audit
