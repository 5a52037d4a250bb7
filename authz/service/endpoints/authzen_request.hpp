#pragma once

#include "authz/support/json/json_value.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::service {

// The functions here throw an http::Error for a request that is not valid.

[[noreturn]] void refuse(const std::string& message);

/// Null if the key is absent or null. `path` leads to the object, for messages.
const authz::JsonValue* optional_field(const authz::JsonValue& object, std::string_view path,
                                       std::string_view key, authz::JsonValue::Kind kind);

/// The four objects of an AuthZEN request. Each may be null.
struct Entities {
  /// Reads the entities from `object`, and takes any that it lacks from `defaults`.
  static Entities in(const authz::JsonValue& object, const Entities& defaults);
  /// A search for actions has no `action`, so there it is an unknown field.
  static Entities in_search(const authz::JsonValue& object, Search::Open open);

  const authz::JsonValue* subject = nullptr;
  const authz::JsonValue* action = nullptr;
  const authz::JsonValue* resource = nullptr;
  const authz::JsonValue* context = nullptr;
};

struct AccessRequest {
  Request request;
  /// For a search: the type of the entity whose id is open.
  std::string_view open_type;
  bool wants_explanation = false;
};

/// The AuthZEN type for principals without a `type:` prefix.
inline constexpr std::string_view untyped = "principal";

AccessRequest read_access_request(const Entities& entities,
                                  std::optional<Search::Open> open = std::nullopt);

}  // namespace rtcheck::service
