#pragma once

#include <exception>
#include <string>
#include <vector>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Bad input to a command, a store or the service.
struct InputError : std::exception {
  explicit InputError(std::vector<Diagnostic> found) : diagnostics(std::move(found)) {}
  InputError(std::string message, std::string hint)
      : diagnostics{{.message = std::move(message), .hint = std::move(hint)}} {}

  std::vector<Diagnostic> diagnostics;
};

}  // namespace rtcheck::authz
