#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/text/diagnostics.hpp"
#include "engine/text/literals.hpp"

namespace rtcheck::engine {

/// Turns a file's bytes into UTF-8 with `\n` between lines, a piece at a time. A byte-order mark
/// selects UTF-16. Nothing is guessed: what cannot be decoded comes out as invalid UTF-8.
class TextDecoder {
 public:
  /// Appends to `text`. `is_last` says that no bytes follow.
  void decode(std::string_view bytes, bool is_last, std::string& text);

 private:
  enum class Encoding : std::uint8_t { undecided, utf8, utf16_little, utf16_big };

  void decode_utf16(bool is_last, std::string& text);
  void append(std::string_view utf8, std::string& text);

  Encoding encoding_ = Encoding::undecided;
  std::string waiting_;
  bool follows_return_ = false;
};

/// Decodes a whole file with a TextDecoder.
std::string decoded(std::string_view bytes);

/// Explains the text's first character if it must come from an editor or a wrong encoding, as a
/// curly quote or invalid UTF-8 does.
std::optional<Slip> slip_of_saving(std::string_view text);

/// Reports the first thing in a decoded file that keeps it from being read as it looks.
/// True if there is none.
bool check_characters(const Sources& sources, FileId file, Diagnostics& diagnostics);

/// Decodes a file and adds it to the sources. Reports an error and returns nothing if the file
/// cannot be read as text.
std::optional<FileId> add_text(File file, Sources& sources, Diagnostics& diagnostics);

}  // namespace rtcheck::engine
