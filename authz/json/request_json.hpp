#pragma once

#include <string_view>
#include <variant>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Reads `{"owner": ..., "role": ..., "member": ..., "with": {...}}`. Any other key is an error,
/// since a mistyped `with` would leave the defaults in force. An error has a column but no file.
std::variant<Request, Diagnostic> read_request_json(std::string_view text);

/// Reads an array of integers, strings and booleans.
std::optional<std::vector<ListItem>> read_list_json(std::string_view text);

}  // namespace rtcheck::authz
