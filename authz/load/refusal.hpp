#pragma once

#include <stdexcept>
#include <string>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Bad input in a key, a token or a proof. It becomes a diagnostic before it leaves the library,
/// and never quotes a key.
struct Refusal : std::runtime_error {
  Refusal(const std::string& message, std::string advice)
      : std::runtime_error(message), hint(std::move(advice)) {}

  [[nodiscard]] Diagnostic in(std::string file) const {
    return {.message = what(), .hint = hint, .file = std::move(file)};
  }

  std::string hint;
};

}  // namespace rtcheck::authz
