#pragma once

#include <cstdint>
#include <string_view>

#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

/// What the grammar needed at the place where it could not go on.
enum class Expected : std::uint8_t {
  statement,
  head_role,
  arrow,
  term,
  threshold_of,
  role,
  argument,
  argument_comparison,
  closing_parenthesis,
  closing_bracket,
  closing_quote,
  condition,
  value,
  list_or_role,
  string,
  variable,
  colon,
  parameter,
  type,
  name,
  key_owner,
  equals,
  issuer,
  end_of_role,
  verdict,
  member,
  assignment,
  less_nesting,
};

/// Builds the message for a syntax error. `stop` is the end of the last token that matched, and
/// `next` the start of the following one.
Diagnostic syntax_error(Expected expected, FileId file, std::string_view text, std::size_t stop,
                        std::size_t next);

}  // namespace rtcheck::policy
