#pragma once

#include <cstdint>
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
  std::string key{};
  /// A string's contents, or the spelling of a number or a boolean.
  std::string text{};
  std::vector<JsonValue> children{};
};

struct JsonError {
  std::string message;
  std::size_t offset = 0;
};

/// Strict: valid UTF-8, no repeated key, nothing after the value, and a limit on nesting.
std::variant<JsonValue, JsonError> parse_json(std::string_view text);

}  // namespace rtcheck::authz
