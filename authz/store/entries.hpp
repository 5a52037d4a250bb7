#pragma once

#include <optional>
#include <string>
#include <vector>

#include "authz/load/input_error.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::store {

/// Each statement and declaration of policy text, or else the token on each line. A plain statement
/// gets its one spelling, and the others stay as they are written. Throws authz::InputError.
std::vector<std::string> entries_in(const Source& source);

bool is_token(std::string_view entry);
/// Nothing unless the entry is a plain statement.
std::optional<PlainStatement> plain_statement_in(const std::string& entry);

}  // namespace rtcheck::store
