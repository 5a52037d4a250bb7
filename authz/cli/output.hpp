#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "authz/decide/decision.hpp"

namespace rtcheck::cli {

enum class ExitStatus : std::uint8_t {
  success = 0,
  deny = 1,
  error = 2,
  conditional = 3,
  unknown = 4
};

/// Writes to standard output. A failure shows in `flush_output`.
void print(std::string_view text);
/// False if anything could not be written.
[[nodiscard]] bool flush_output();

/// Writes to standard error.
void print_diagnostics(std::span<const Diagnostic> diagnostics);

/// Prints the verdict with its explanation, or its JSON, and its diagnostics.
ExitStatus print_decision(const authz::Decision& decision, bool as_json);

}  // namespace rtcheck::cli
