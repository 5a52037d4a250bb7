#include "authz/support/json/request_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/base/value_pool.hpp"
#include "engine/text/near_name.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::authz {
namespace {

using Kind = JsonValue::Kind;

constexpr std::string_view example =
    R"(a request reads {"owner": "Email", "role": "Permit", "member": "Charlie", "with": {"n": 1}}, on one line)";

template <class Scalar>
std::optional<Scalar> scalar_of(const JsonValue& json) {
  if (json.kind == Kind::boolean) {
    return json.text == "true";
  }
  if (json.kind == Kind::string) {
    return std::string(json.text);
  }
  if (json.kind == Kind::number && json.text.find_first_of(".eE") == std::string::npos) {
    return BigInteger{std::string(json.text)};
  }
  return std::nullopt;
}

std::optional<std::vector<ListItem>> list_of(const JsonValue& json) {
  std::vector<ListItem> items;
  for (const JsonValue& child : json.children) {
    std::optional<ListItem> item = scalar_of<ListItem>(child);
    if (!item) {
      return std::nullopt;
    }
    items.push_back(std::move(*item));
  }
  return json.kind == Kind::array ? std::optional(std::move(items)) : std::nullopt;
}

Diagnostic problem(std::string message, std::string hint = std::string(example)) {
  return {.message = std::move(message), .hint = std::move(hint), .column = 1};
}

}  // namespace

bool read_credentials(const JsonValue& tokens, Request& request) {
  for (const JsonValue& token : tokens.children) {
    request.credentials.emplace_back(token.text);
  }
  return tokens.kind == Kind::array &&
         std::ranges::all_of(tokens.children,
                             [](const JsonValue& token) { return token.kind == Kind::string; });
}

std::optional<rtcheck::Value> parameter_value(const JsonValue& json) {
  return json.kind == Kind::array ? std::optional<rtcheck::Value>(list_of(json))
                                  : scalar_of<rtcheck::Value>(json);
}

std::optional<Diagnostic> RequestReader::read(std::string_view text, Request& request) {
  const auto parsed = json_.read(text);
  if (const auto* error = std::get_if<JsonError>(&parsed)) {
    Diagnostic invalid = problem("invalid JSON: " + error->message);
    invalid.column += engine::count_characters(text.substr(0, error->offset));
    return invalid;
  }
  const auto& object = std::get<JsonValue>(parsed);
  if (object.kind != Kind::object) {
    return problem("a request must be a JSON object");
  }
  constexpr std::array<std::string_view, 5> keys{"owner", "role", "member", "with", "credentials"};
  request.with.clear();
  request.credentials.clear();
  for (const JsonValue& field : object.children) {
    if (std::ranges::find(keys, field.key) == keys.end()) {
      engine::NearName near(field.key);
      std::ranges::for_each(keys, [&](std::string_view key) { near.consider(key); });
      return problem(fmt::format("a request has no key {}", engine::quoted(field.key)),
                     near.hint_or(std::string(example)));
    }
    if (auto error = field.key == "with" ? read_parameters(field, request) : std::nullopt) {
      return error;
    }
    if (field.key == "credentials" && !read_credentials(field, request)) {
      return problem(R"("credentials" must be an array of strings)",
                     "each is a token, as `rtcheck sign` prints it");
    }
  }
  for (const auto& [key, name] :
       {std::pair{keys[0], &request.owner}, {keys[1], &request.role}, {keys[2], &request.member}}) {
    const JsonValue* field = object.find(key);
    if (field == nullptr || field->kind != Kind::string) {
      return problem(fmt::format("a request needs the string \"{}\"", key));
    }
    *name = field->text;
  }
  return std::nullopt;
}

std::optional<Diagnostic> read_parameters(const JsonValue& with, Request& request) {
  if (with.kind != Kind::object) {
    return problem(R"("with" must be an object)");
  }
  for (const JsonValue& parameter : with.children) {
    std::optional<rtcheck::Value> value = parameter_value(parameter);
    if (!value) {
      return problem(
          fmt::format("the value of {} is not an integer, a string, a boolean or a list of those",
                      engine::quoted(parameter.key)),
          R"(write integers without a fraction or an exponent, nested names as "resource.owner", and leave out what is missing)");
    }
    request.with.emplace(parameter.key, std::move(*value));
  }
  return std::nullopt;
}

std::optional<std::vector<ListItem>> read_list_json(std::string_view text) {
  JsonReader reader;
  const auto parsed = reader.read(text);
  const auto* json = std::get_if<JsonValue>(&parsed);
  return json != nullptr ? list_of(*json) : std::nullopt;
}

}  // namespace rtcheck::authz
