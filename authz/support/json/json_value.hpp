#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace rtcheck::authz {

/// A JSON value whose numbers keep their text, so that none is ever rounded.
struct JsonValue {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  /// Its key, if it is a member of an object.
  std::string_view key{};
  /// A string's contents, or the spelling of a number or a boolean.
  std::string_view text{};
  /// An object's children are sorted by key.
  std::span<const JsonValue> children{};

  /// Null unless it is an object with that key.
  [[nodiscard]] const JsonValue* find(std::string_view wanted) const;
  /// Whether the contents are the same, numbers by their spelling.
  [[nodiscard]] bool has_contents_of(const JsonValue& other) const;
};

struct JsonError {
  std::string message;
  std::size_t offset = 0;
};

/// Replaces no-break spaces and stray byte-order marks outside strings with spaces, since editors
/// leave them in files.
std::string with_plain_spaces(std::string text);

/// Parses one JSON text after another, reusing its memory.
class JsonReader {
 public:
  /// Strict: valid UTF-8, no repeated key, nothing after the value, and a limit on nesting. The
  /// result lasts until the next call, and no longer than the text.
  std::variant<JsonValue, JsonError> read(std::string_view text);

 private:
  std::string buffer_;
  std::vector<JsonValue> pending_;
  std::array<std::byte, 2048> first_block_{};
  std::pmr::monotonic_buffer_resource memory_{first_block_.data(), first_block_.size()};
};

}  // namespace rtcheck::authz
