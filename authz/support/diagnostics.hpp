#pragma once

#include <span>
#include <vector>

#include "engine/text/diagnostics.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Converts an engine diagnostic to the public type, which does not refer to the sources.
Diagnostic published(engine::Diagnostic diagnostic, const engine::Location& at);

/// Converts the diagnostics with `published`, and appends them to `all`.
void publish(engine::Diagnostics diagnostics, const engine::Sources& sources,
             std::vector<Diagnostic>& all);

/// `file: message; hint`
std::string one_line(const Diagnostic& diagnostic);

bool has_error(std::span<const Diagnostic> diagnostics);

}  // namespace rtcheck::authz
