#pragma once

#include <initializer_list>
#include <optional>

#include "authz/support/json/json_value.hpp"

namespace rtcheck::authz {

/// The fields of an object in a fixed format. What does not fit the format throws a FormatError.
class JsonFields {
 public:
  /// `what` names the object in messages. The texts must outlast this.
  JsonFields(const JsonValue& object, std::string_view what, std::string_view hint);
  /// The result is valid until the reader's next call, and no longer than `text`.
  static JsonFields parse(JsonReader& reader, std::string_view text, std::string_view what,
                          std::string_view hint);

  [[nodiscard]] const JsonValue& whole() const { return object_; }
  [[nodiscard]] bool has(std::string_view key) const { return object_.find(key) != nullptr; }
  void allow_only(std::initializer_list<std::string_view> keys) const;

  [[nodiscard]] const JsonValue& get(std::string_view key) const;
  [[nodiscard]] std::string_view text(std::string_view key) const;
  [[nodiscard]] std::span<const JsonValue> array(std::string_view key) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
  [[nodiscard]] JsonFields object(std::string_view key) const { return nested(get(key)); }
  [[nodiscard]] JsonFields nested(const JsonValue& part) const { return {part, what_, hint_}; }
  /// Reads an integer from zero to `most`.
  [[nodiscard]] std::int64_t number(const JsonValue& value, std::int64_t most) const;

  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  JsonValue object_;
  std::string_view what_;
  std::string_view hint_;
};

}  // namespace rtcheck::authz
