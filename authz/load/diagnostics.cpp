#include "authz/load/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace rtcheck::authz {

void publish(engine::Diagnostics diagnostics, const engine::Sources& sources,
             std::vector<Diagnostic>& published) {
  engine::Location at;
  for (engine::Diagnostic& diagnostic : std::move(diagnostics).sorted()) {
    at = sources.locate(diagnostic.span, at);
    published.push_back({.severity = diagnostic.severity == engine::Severity::error
                                         ? Severity::error
                                         : Severity::warning,
                         .message = std::move(diagnostic.message),
                         .hint = std::move(diagnostic.hint),
                         .file = std::string(at.file),
                         .line = at.line,
                         .column = at.column,
                         .excerpt = fmt::format("{}\n{}^{}", at.excerpt, std::string(at.caret, ' '),
                                                std::string(at.width - 1, '~'))});
  }
}

bool has_error(std::span<const Diagnostic> diagnostics) {
  return std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity) !=
         diagnostics.end();
}

}  // namespace rtcheck::authz
