#pragma once

#include <cstdint>
#include <cstdio>
#include <span>
#include <string_view>

#include "authz/library/decide/decision.hpp"
#include "authz/support/json/json_writer.hpp"

namespace rtcheck::cli {

enum class ExitStatus : std::uint8_t {
  success = 0,
  /// Also any other unfavourable verdict, such as `reachable` or `wider`.
  deny = 1,
  error = 2,
  conditional = 3,
  unknown = 4
};

/// The exit status of `diff`, for policies and for programs.
constexpr ExitStatus status_of_diff(std::string_view verdict) {
  if (verdict == "unknown") {
    return ExitStatus::unknown;
  }
  return verdict == "equivalent" || verdict == "narrower" ? ExitStatus::success : ExitStatus::deny;
}

/// Whether a stream gets colour and progress.
bool is_decorated(std::FILE* stream);

/// Writes to standard output. A failure shows in `flush_output`.
void print(std::string_view text);
/// The first line of a result.
void print_verdict(std::string_view verdict, ExitStatus status, std::string_view detail = "");
/// False if anything could not be written.
[[nodiscard]] bool flush_output();

/// Writes to standard error.
void print_diagnostics(std::span<const Diagnostic> diagnostics);

/// Prints one line of JSON with these fields, and the warnings.
void print_object(const std::function<void(authz::JsonWriter&)>& write_fields,
                  const std::vector<Diagnostic>& warnings = {});

/// Prints the verdict with its explanation, or its JSON, and its diagnostics.
ExitStatus print_decision(const authz::Decision& decision, bool as_json);

}  // namespace rtcheck::cli
