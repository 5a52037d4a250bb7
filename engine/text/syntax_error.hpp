#pragma once

#include <string_view>

#include "engine/text/diagnostics.hpp"

namespace rtcheck::engine {

/// The place in a text at which parsing failed.
struct ParsePosition {
  FileId file;
  std::string_view text;
  /// The end of the last token that fitted.
  std::size_t stop;
  /// The start of the following one.
  std::size_t next;
};

struct Wording {
  std::string_view wanted;
  std::string_view hint;
};

/// "expected ..., found ..."
Diagnostic expectation_error(const ParsePosition& position, Wording wording);
Diagnostic nesting_error(const ParsePosition& position, std::string_view hint);

}  // namespace rtcheck::engine
