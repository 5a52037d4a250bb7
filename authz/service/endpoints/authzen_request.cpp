#include "authz/service/endpoints/authzen_request.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "authz/service/http/message.hpp"
#include "authz/support/json/request_json.hpp"
#include "engine/base/value_pool.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/sources.hpp"
#include "policy/check/policy.hpp"

namespace rtcheck::service {
namespace {

using authz::JsonValue;

constexpr std::size_t max_parameters = 1000;
constexpr std::size_t max_parameter_name_bytes = 1000;

std::string_view required_text(const JsonValue& object, std::string_view path,
                               std::string_view key) {
  const JsonValue* field = optional_field(object, path, key, JsonValue::Kind::string);
  if (field == nullptr || field->text.empty()) {
    refuse(fmt::format("{}{} is missing or empty", path, key));
  }
  return field->text;
}

void add_parameter(const JsonValue& json, const std::string& name, Request& request);

void add_members(const JsonValue& object, std::string_view name, Request& request) {
  for (const JsonValue& child : object.children) {
    add_parameter(child, fmt::format("{}.{}", name, child.key), request);
  }
}

/// A JSON null adds no parameter.
void add_parameter(const JsonValue& json, const std::string& name, Request& request) {
  if (request.with.size() == max_parameters || name.size() > max_parameter_name_bytes) {
    refuse(
        fmt::format("a request may have {} properties and context values, with names of {} bytes",
                    max_parameters, max_parameter_name_bytes));
  }
  if (json.kind == JsonValue::Kind::object) {
    add_members(json, name, request);
  }
  // What fits no type, such as a fraction or an object, is an error only if the policy reads it.
  if (json.kind != JsonValue::Kind::null &&
      !request.with.emplace(name, authz::parameter_value(json).value_or(BigInteger{})).second) {
    refuse(fmt::format("{} is given twice", engine::on_one_line(engine::quoted(name))));
  }
}

const JsonValue& entity_with_properties(const JsonValue* entity, std::string_view path,
                                        Request& request) {
  const std::string_view name = path.substr(0, path.size() - 1);
  if (entity == nullptr) {
    refuse(fmt::format("{} is missing", name));
  }
  if (const JsonValue* properties =
          optional_field(*entity, path, "properties", JsonValue::Kind::object)) {
    add_members(*properties, name, request);
  }
  return *entity;
}

/// Empty if the id is open.
std::string read_principal(const JsonValue* json, std::string_view path, bool is_open,
                           AccessRequest& access) {
  const JsonValue& entity = entity_with_properties(json, path, access.request);
  const std::string_view type = required_text(entity, path, "type");
  const std::string_view id = is_open ? "" : required_text(entity, path, "id");
  if (type.find(':') != std::string_view::npos) {
    refuse(fmt::format("{}type cannot have a colon", path));
  }
  if (type == untyped && id.find(':') != std::string_view::npos) {
    refuse(fmt::format("{}id cannot have a colon where the type is {}", path, untyped));
  }
  if (is_open) {
    access.open_type = type;
  }
  return is_open || type == untyped ? std::string(id) : std::string(type).append(1, ':').append(id);
}

/// A mistyped key here could leave out a ban, so none is ignored.
void read_extension(const JsonValue& extension, AccessRequest& access) {
  constexpr std::string_view path = "context.rtcheck.";
  for (const JsonValue& field : extension.children) {
    if (field.key != "credentials" && field.key != "explain") {
      refuse("context.rtcheck may have only credentials and explain");
    }
  }
  const JsonValue* explain = optional_field(extension, path, "explain", JsonValue::Kind::boolean);
  access.wants_explanation = explain != nullptr && explain->text == "true";
  const JsonValue* tokens = optional_field(extension, path, "credentials", JsonValue::Kind::array);
  if (tokens != nullptr && !read_credentials(*tokens, access.request)) {
    refuse("context.rtcheck.credentials must have only strings");
  }
}

/// The context may not set `now`, nor a parameter that comes from an entity's properties.
bool is_reserved(const JsonValue& field) {
  const std::string_view key = field.key;
  const bool is_dotted =
      field.kind == JsonValue::Kind::object || key.find('.') != std::string_view::npos;
  constexpr std::array<std::string_view, 4> reserved{"subject", "action", "resource", "rtcheck"};
  return key == policy::clock_parameter ||
         (is_dotted && std::ranges::find(reserved, key.substr(0, key.find('.'))) != reserved.end());
}

void read_context(const JsonValue& context, AccessRequest& access) {
  if (const JsonValue* extension =
          optional_field(context, "context.", "rtcheck", JsonValue::Kind::object)) {
    read_extension(*extension, access);
  }
  for (const JsonValue& field : context.children) {
    if (!is_reserved(field)) {
      add_parameter(field, std::string(field.key), access.request);
    }
  }
}

}  // namespace

void refuse(const std::string& message) { throw http::Error(http::Status::bad_request, message); }

const JsonValue* optional_field(const JsonValue& object, std::string_view path,
                                std::string_view key, JsonValue::Kind kind) {
  constexpr std::array<std::string_view, 6> kinds{"null",     "a boolean", "a number",
                                                  "a string", "an array",  "an object"};
  const JsonValue* field = object.find(key);
  if (field == nullptr || field->kind == JsonValue::Kind::null) {
    return nullptr;
  }
  if (field->kind != kind) {
    refuse(fmt::format("{}{} must be {}", path, key, kinds.at(static_cast<std::size_t>(kind))));
  }
  return field;
}

Entities Entities::in(const JsonValue& object, const Entities& defaults) {
  const auto own_or = [&](std::string_view key, const JsonValue* fallback) {
    const JsonValue* own = optional_field(object, "", key, JsonValue::Kind::object);
    return own != nullptr ? own : fallback;
  };
  return {.subject = own_or("subject", defaults.subject),
          .action = own_or("action", defaults.action),
          .resource = own_or("resource", defaults.resource),
          .context = own_or("context", defaults.context)};
}

Entities Entities::in_search(const JsonValue& object, Search::Open open) {
  const auto entity = [&](std::string_view key) {
    return optional_field(object, "", key, JsonValue::Kind::object);
  };
  return {.subject = entity("subject"),
          .action = open == Search::Open::role ? nullptr : entity("action"),
          .resource = entity("resource"),
          .context = entity("context")};
}

AccessRequest read_access_request(const Entities& entities, std::optional<Search::Open> open) {
  AccessRequest access;
  access.request.member =
      read_principal(entities.subject, "subject.", open == Search::Open::member, access);
  access.request.owner =
      read_principal(entities.resource, "resource.", open == Search::Open::owner, access);
  if (open != Search::Open::role) {
    access.request.role = required_text(
        entity_with_properties(entities.action, "action.", access.request), "action.", "name");
  }
  if (entities.context != nullptr) {
    read_context(*entities.context, access);
  }
  return access;
}

}  // namespace rtcheck::service
