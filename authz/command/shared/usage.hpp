#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "authz/command/shared/invocation.hpp"

namespace rtcheck::cli {

struct UsageError : std::runtime_error {
  explicit UsageError(const std::string& message, std::string advice = "see `rtcheck --help`")
      : std::runtime_error(message), hint(std::move(advice)) {}
  std::string hint;
};

void add_budget(CLI::App& app, Options& options);
/// `--bound`, `--budget` and `--textbook`.
void add_limits(CLI::App& app, Options& options);

/// An option that may be repeated.
void add_list(CLI::App& app, const std::string& name, const std::string& type,
              std::vector<std::string>& values, const std::string& help);
/// An option whose value is kept as it is written.
void add_value(CLI::App& app, const std::string& name, const std::string& type,
               std::optional<std::string>& value, const std::string& help);

CLI::Option* add_choice(CLI::App& app, const std::string& name,
                        const std::vector<std::string>& choices, const std::string& help);

/// `--with`
void add_parameters(CLI::App& app, Invocation& invocation,
                    const std::string& help = "Give a parameter its value; may be repeated");

/// `--limit`
void add_limit(CLI::App& app, std::optional<std::size_t>& limit, const std::string& help);

/// `--credential` and `--audience`.
void add_trust(CLI::App& app, Trust& trust);

/// Adds what every command takes, and parses. False if the words only ask for help or the version.
bool parse(CLI::App& app, std::vector<std::string> words, Invocation& invocation);

void require_policy(const Invocation& invocation);

using CommandParsers = std::map<std::string, void (*)(std::vector<std::string>, Invocation&)>;
/// False if the first word is none of the commands.
bool parse_one_of(const CommandParsers& commands, std::vector<std::string> words,
                  Invocation& invocation);
}  // namespace rtcheck::cli
