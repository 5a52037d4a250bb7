#pragma once

#include <span>
#include <vector>

#include "engine/source/diagnostics.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Appends diagnostics in their public form, which no longer needs the sources.
void publish(engine::Diagnostics diagnostics, const engine::Sources& sources,
             std::vector<Diagnostic>& published);

void check_options(const Options& options, std::vector<Diagnostic>& diagnostics);

bool has_error(std::span<const Diagnostic> diagnostics);

}  // namespace rtcheck::authz
