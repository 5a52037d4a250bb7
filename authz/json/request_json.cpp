#include "authz/json/request_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "authz/json/json_value.hpp"
#include "engine/source/near_name.hpp"
#include "engine/source/unicode.hpp"
#include "engine/value/value_pool.hpp"

namespace rtcheck::authz {
namespace {

using Kind = JsonValue::Kind;

constexpr std::string_view example =
    R"(a request reads {"owner": "Email", "role": "Permit", "member": "Charlie", "with": {"n": 1}}, on one line)";

template <class Scalar>
std::optional<Scalar> scalar_of(JsonValue& json) {
  if (json.kind == Kind::boolean) {
    return json.text == "true";
  }
  if (json.kind == Kind::string) {
    return std::move(json.text);
  }
  if (json.kind == Kind::number && json.text.find_first_of(".eE") == std::string::npos) {
    return BigInteger{std::move(json.text)};
  }
  return std::nullopt;
}

std::optional<std::vector<ListItem>> list_of(JsonValue& json) {
  std::vector<ListItem> items;
  for (JsonValue& child : json.children) {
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

std::optional<Diagnostic> read_parameters(JsonValue& with, Request& request) {
  if (with.kind != Kind::object) {
    return problem(R"("with" must be an object)");
  }
  for (JsonValue& parameter : with.children) {
    std::optional<Value> value = parameter.kind == Kind::array
                                     ? std::optional<Value>(list_of(parameter))
                                     : scalar_of<Value>(parameter);
    if (!value) {
      return problem(
          fmt::format("the value of {} is not an integer, a string, a boolean or a list of those",
                      engine::quoted(parameter.key)),
          R"(write integers without a fraction or an exponent, nested names as "resource.owner", and leave out what is missing)");
    }
    request.with.emplace(std::move(parameter.key), std::move(*value));
  }
  return std::nullopt;
}

}  // namespace

std::variant<Request, Diagnostic> read_request_json(std::string_view text) {
  auto parsed = parse_json(text);
  if (const auto* error = std::get_if<JsonError>(&parsed)) {
    Diagnostic invalid = problem("invalid JSON: " + error->message);
    invalid.column += engine::count_characters(text.substr(0, error->offset));
    return invalid;
  }
  auto& object = std::get<JsonValue>(parsed);
  if (object.kind != Kind::object) {
    return problem("a request must be a JSON object");
  }
  constexpr std::array<std::string_view, 4> keys{"owner", "role", "member", "with"};
  Request request;
  for (JsonValue& field : object.children) {
    if (std::ranges::find(keys, field.key) == keys.end()) {
      engine::NearName near(field.key);
      std::ranges::for_each(keys, [&](std::string_view key) { near.consider(key); });
      return problem(fmt::format("a request has no key {}", engine::quoted(field.key)),
                     near.hint_or(std::string(example)));
    }
    if (auto error = field.key == "with" ? read_parameters(field, request) : std::nullopt) {
      return *error;
    }
  }
  for (const auto& [key, name] :
       {std::pair{keys[0], &request.owner}, {keys[1], &request.role}, {keys[2], &request.member}}) {
    const auto field = std::ranges::find(object.children, key, &JsonValue::key);
    if (field == object.children.end() || field->kind != Kind::string) {
      return problem(fmt::format("a request needs the string \"{}\"", key));
    }
    *name = std::move(field->text);
  }
  return request;
}

std::optional<std::vector<ListItem>> read_list_json(std::string_view text) {
  auto parsed = parse_json(text);
  auto* json = std::get_if<JsonValue>(&parsed);
  return json != nullptr ? list_of(*json) : std::nullopt;
}

}  // namespace rtcheck::authz
