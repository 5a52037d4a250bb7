#include "authz/support/json/json_fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "authz/support/format_error.hpp"
#include "engine/base/value_pool.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/sources.hpp"

namespace rtcheck::authz {

JsonFields::JsonFields(const JsonValue& object, std::string_view what, std::string_view hint)
    : object_(object), what_(what), hint_(hint) {
  if (object.kind != JsonValue::Kind::object) {
    refuse(object.key.empty() ? "is not a JSON object"
                              : fmt::format("needs an object for \"{}\"", object.key));
  }
}

JsonFields JsonFields::parse(JsonReader& reader, std::string_view text, std::string_view what,
                             std::string_view hint) {
  const auto parsed = reader.read(text);
  if (const auto* error = std::get_if<JsonError>(&parsed)) {
    throw FormatError(fmt::format("{} is not valid JSON: {}", what, error->message),
                      std::string(hint))
        .after(text.substr(0, error->offset));
  }
  return {std::get<JsonValue>(parsed), what, hint};
}

void JsonFields::refuse(std::string_view problem) const {
  throw FormatError(fmt::format("{} {}", what_, problem), std::string(hint_));
}

void JsonFields::allow_only(std::initializer_list<std::string_view> keys) const {
  for (const JsonValue& field : object_.children) {
    if (std::ranges::find(keys, field.key) == keys.end()) {
      refuse("cannot have " + engine::on_one_line(engine::quoted(field.key)));
    }
  }
}

const JsonValue& JsonFields::get(std::string_view key) const {
  const JsonValue* field = object_.find(key);
  if (field == nullptr) {
    refuse(fmt::format("lacks \"{}\"", key));
  }
  return *field;
}

std::string_view JsonFields::text(std::string_view key) const {
  if (get(key).kind != JsonValue::Kind::string) {
    refuse(fmt::format("needs a string for \"{}\"", key));
  }
  return get(key).text;
}

std::span<const JsonValue> JsonFields::array(std::string_view key) const {
  if (get(key).kind != JsonValue::Kind::array) {
    refuse(fmt::format("needs an array for \"{}\"", key));
  }
  return get(key).children;
}

std::vector<std::string> JsonFields::texts(std::string_view key) const {
  std::vector<std::string> items;
  for (const JsonValue& item : array(key)) {
    if (item.kind != JsonValue::Kind::string) {
      refuse(fmt::format("needs strings in \"{}\"", key));
    }
    items.emplace_back(item.text);
  }
  return items;
}

std::int64_t JsonFields::number(const JsonValue& value, std::int64_t most) const {
  std::int64_t result = -1;
  const char* end = std::from_chars(value.text.begin(), value.text.end(), result).ptr;
  if (value.kind != JsonValue::Kind::number || end != value.text.end() || result < 0 ||
      result > most) {
    refuse(fmt::format("needs a whole number from 0 to {}{}", most,
                       value.key.empty() ? "" : fmt::format(" for \"{}\"", value.key)));
  }
  return result;
}

}  // namespace rtcheck::authz
