#pragma once

#include <span>
#include <string_view>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::service {

// The service's own messages, on standard error.
void note(std::string_view event);
void note(std::string_view event, std::span<const Diagnostic> diagnostics);

}  // namespace rtcheck::service
