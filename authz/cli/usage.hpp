#pragma once

#include <CLI/CLI.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "authz/cli/arguments.hpp"

namespace rtcheck::cli {

struct UsageError : std::runtime_error {
  explicit UsageError(const std::string& message, std::string advice = "see `rtcheck --help`")
      : std::runtime_error(message), hint(std::move(advice)) {}
  std::string hint;
};

void add_budget(CLI::App& app, Options& options);
/// `--bound`, `--budget` and `--textbook`.
void add_limits(CLI::App& app, Options& options);

/// `--format`, for the commands that read programs.
void add_format(CLI::App& app, Invocation& invocation);

/// Adds what every command takes, and parses. False if the words only ask for help or the version.
bool parse(CLI::App& app, std::vector<std::string> words, Invocation& invocation);

/// False if the first word is none of the commands on programs.
bool parse_program_command(std::vector<std::string> words, Invocation& invocation);

}  // namespace rtcheck::cli
