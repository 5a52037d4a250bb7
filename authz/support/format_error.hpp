#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

#include "engine/text/unicode.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Bad input in a key, a token or a proof. It becomes a diagnostic before it leaves the library,
/// and never quotes a key.
struct FormatError : std::runtime_error {
  FormatError(const std::string& message, std::string advice)
      : std::runtime_error(message), hint(std::move(advice)) {}

  [[nodiscard]] Diagnostic in(std::string file) const {
    return {
        .message = what(), .hint = hint, .file = std::move(file), .line = line, .column = column};
  }

  /// Sets the line and column to the position just after `before`, a prefix of the text.
  [[nodiscard]] FormatError after(std::string_view before) && {
    line = 1 + static_cast<std::size_t>(std::ranges::count(before, '\n'));
    column = 1 + engine::count_characters(before.substr(before.rfind('\n') + 1));
    return std::move(*this);
  }

  std::string hint;
  std::size_t line = 0;
  std::size_t column = 0;
};

}  // namespace rtcheck::authz
