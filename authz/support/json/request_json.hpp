#pragma once

#include <optional>
#include <string_view>

#include "authz/support/json/json_value.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Reads `{"owner": ..., "role": ..., "member": ..., "with": {...}, "credentials": [...]}`. Any
/// other key is an error, since a mistyped `with` would leave the defaults in force.
class RequestReader {
 public:
  /// An error has a column but no file, and leaves the request unusable.
  [[nodiscard]] std::optional<Diagnostic> read(std::string_view text, Request& request);

 private:
  JsonReader json_;
};

/// False unless `tokens` is an array of strings.
bool read_credentials(const JsonValue& tokens, Request& request);
/// Nullopt if the value fits no parameter type.
std::optional<Value> parameter_value(const JsonValue& json);

/// Adds the values of a `with` object.
std::optional<Diagnostic> read_parameters(const JsonValue& with, Request& request);

/// Reads an array of integers, strings and booleans.
std::optional<std::vector<ListItem>> read_list_json(std::string_view text);

}  // namespace rtcheck::authz
