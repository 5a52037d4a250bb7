#pragma once

#include <optional>
#include <string>

#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

/// The file with one statement to a line and the usual spaces. Comments, spellings and the line
/// breaks inside a statement stay. Nothing after a syntax error.
std::optional<std::string> formatted(const Sources& sources, FileId file, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
