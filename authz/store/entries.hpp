#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::store {

/// A change that is not made, since it is bad input or would leave the policy with an error.
struct Rejected : std::exception {
  explicit Rejected(std::vector<Diagnostic> found) : diagnostics(std::move(found)) {}
  Rejected(std::string message, std::string hint)
      : diagnostics{{.message = std::move(message), .hint = std::move(hint)}} {}

  std::vector<Diagnostic> diagnostics;
};

/// Each statement and declaration of policy text, or else the token on each line. A plain statement
/// gets its one spelling, and the others stay as they are written. Throws Rejected.
std::vector<std::string> entries_in(const Source& source);

bool is_token(std::string_view entry);
/// Nothing unless the entry is a plain statement.
std::optional<PlainStatement> plain_statement_in(const std::string& entry);

}  // namespace rtcheck::store
