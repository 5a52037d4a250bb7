#include <fmt/core.h>

#include "engine/text/unicode.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck {

std::string_view to_string(Verdict verdict) noexcept {
  switch (verdict) {
    case Verdict::permit: return "permit";
    case Verdict::deny: return "deny";
    case Verdict::conditional: return "conditional";
    case Verdict::unknown: return "unknown";
    case Verdict::error: break;
  }
  return "error";
}

std::string_view to_string(Cause cause) noexcept {
  switch (cause) {
    case Cause::undefined: return "undefined";
    case Cause::budget: return "budget";
    case Cause::bound: return "bound";
    case Cause::deadline: return "deadline";
    case Cause::cancelled: return "cancelled";
    case Cause::number_too_large: return "number_too_large";
    case Cause::internal_error: return "internal_error";
    case Cause::none: break;
  }
  return "none";
}

std::string to_string(const Diagnostic& diagnostic) {
  std::string text = diagnostic.file.empty() ? "rtcheck" : engine::printable(diagnostic.file);
  if (diagnostic.line != 0) {
    text += fmt::format(":{}:{}", diagnostic.line, diagnostic.column);
  }
  text += fmt::format(": {}: {}\n", diagnostic.severity == Severity::error ? "error" : "warning",
                      engine::printable(diagnostic.message));
  if (const std::string_view excerpt = diagnostic.excerpt; !excerpt.empty()) {
    const std::size_t end = excerpt.find('\n');
    text += fmt::format("  {}\n  {}\n", excerpt.substr(0, end), excerpt.substr(end + 1));
  }
  if (!diagnostic.hint.empty()) {
    text += fmt::format("  hint: {}\n", engine::printable(diagnostic.hint));
  }
  return text;
}

}  // namespace rtcheck
