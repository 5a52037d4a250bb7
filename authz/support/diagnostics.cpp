#include "authz/support/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace rtcheck::authz {

Diagnostic published(engine::Diagnostic diagnostic, const engine::Location& at) {
  return {.severity =
              diagnostic.severity == engine::Severity::error ? Severity::error : Severity::warning,
          .message = std::move(diagnostic.message),
          .hint = std::move(diagnostic.hint),
          .file = std::string(at.file),
          .line = at.line,
          .column = at.column,
          .excerpt = fmt::format("{}\n{}^{}", at.excerpt, std::string(at.caret, ' '),
                                 std::string(at.width - 1, '~'))};
}

void publish(engine::Diagnostics diagnostics, const engine::Sources& sources,
             std::vector<Diagnostic>& all) {
  engine::Location at;
  for (engine::Diagnostic& diagnostic : std::move(diagnostics).sorted()) {
    at = sources.locate(diagnostic.span, at);
    all.push_back(published(std::move(diagnostic), at));
  }
}

std::string one_line(const Diagnostic& diagnostic) {
  return diagnostic.file + (diagnostic.file.empty() ? "" : ": ") + diagnostic.message + "; " +
         diagnostic.hint;
}

bool has_error(std::span<const Diagnostic> diagnostics) {
  return std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity) !=
         diagnostics.end();
}

}  // namespace rtcheck::authz
