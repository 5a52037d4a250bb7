#pragma once

#include <optional>
#include <string>

#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

/// Formats the file with one statement per line and standard spacing. Comments, spellings and line
/// breaks inside a statement are kept. Nullopt after a syntax error.
std::optional<std::string> formatted(const Sources& sources, FileId file, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
