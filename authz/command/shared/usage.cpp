#include "authz/command/shared/usage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace rtcheck::cli {
namespace {

/// Decimal only: CLI11 would read `010` as eight.
template <class Number>
Number read_decimal(const std::string& written, std::string_view option, std::string_view example) {
  std::string text = written;
  std::erase(text, '_');
  const std::string_view digits = text;
  Number number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error != std::errc{} || end != digits.end() || number == 0) {
    throw UsageError(fmt::format("`{}` is not a valid value for {}", written, option),
                     fmt::format("give a whole number other than zero, such as {}", example));
  }
  return number;
}

/// An app's name is its usage line, in which only the command is in lower case.
std::string help_hint(const CLI::App& app) {
  const std::string& usage = app.get_name();
  return fmt::format("see `{}--help`",
                     usage.substr(0, usage.find_first_not_of("abcdefghijklmnopqrstuvwxyz -")));
}

/// CLI11 would split a positional argument such as `[a,b]`, so paths are taken from its leftovers.
std::vector<std::string> read_paths(const CLI::App& app) {
  std::vector<std::string> paths;
  bool may_be_option = true;
  for (const std::string& word : app.remaining()) {
    if (may_be_option && word == "--") {
      may_be_option = false;
    } else if (may_be_option && word.size() > 1 && word.starts_with('-')) {
      throw UsageError(fmt::format("there is no option `{}`", word), help_hint(app));
    } else {
      paths.push_back(word);
    }
  }
  return paths;
}

}  // namespace

void add_list(CLI::App& app, const std::string& name, const std::string& type,
              std::vector<std::string>& values, const std::string& help) {
  app.add_option(name, help)->type_name(type)->take_all()->each([&values](const std::string& word) {
    values.push_back(word);
  });
}

void add_value(CLI::App& app, const std::string& name, const std::string& type,
               std::optional<std::string>& value, const std::string& help) {
  app.add_option(name, help)->type_name(type)->each([&value](const std::string& word) {
    value = word;
  });
}

CLI::Option* add_choice(CLI::App& app, const std::string& name,
                        const std::vector<std::string>& choices, const std::string& help) {
  return app.add_option(name, help)
      ->type_name(fmt::format("{}", fmt::join(choices, "|")))
      ->check(CLI::IsMember(choices).description(""));
}

void add_parameters(CLI::App& app, Invocation& invocation, const std::string& help) {
  app.add_option("--with", help)
      ->type_name("NAME=VALUE")
      ->take_all()
      ->each([&](const std::string& word) {
        const std::size_t equals = word.find('=');
        if (equals == std::string::npos || equals == 0) {
          throw UsageError(fmt::format("`--with {}` is not NAME=VALUE", word),
                           "write it as in `--with amount=5000`");
        }
        if (!invocation.parameters.emplace(word.substr(0, equals), Text{word.substr(equals + 1)})
                 .second) {
          throw UsageError(fmt::format("the parameter `{}` is given twice", word.substr(0, equals)),
                           "give each parameter once");
        }
      });
}

void add_limit(CLI::App& app, std::optional<std::size_t>& limit, const std::string& help) {
  app.add_option("--limit", help)->type_name("COUNT")->each([&](const std::string& text) {
    limit = read_decimal<std::size_t>(text, "--limit", "100");
  });
}

void require_policy(const Invocation& invocation) {
  if (invocation.files.empty()) {
    throw UsageError(
        "no policy was given",
        "try `rtcheck examples/policy.rt --request Email.Permit Charlie`, or `rtcheck --help`");
  }
}

void add_trust(CLI::App& app, Trust& trust) {
  add_list(app, "--credential", "PATH", trust.credentials,
           "Load credentials and revocation lists from a file or a folder; may be repeated");
  add_value(app, "--audience", "NAME", trust.audience,
            "Accept the credentials that are meant for this audience");
}

void add_budget(CLI::App& app, Options& options) {
  const std::string help =
      fmt::format("Answer `unknown` after this many steps (default {})", options.budget);
  app.add_option("--budget", help)->type_name("STEPS")->each([&](const std::string& text) {
    options.budget = read_decimal<std::uint64_t>(text, "--budget", "1000000");
  });
}

void add_limits(CLI::App& app, Options& options) {
  app.add_option("--bound", "Fix the bound on endless recursion (negative); by default it deepens")
      ->type_name("L")
      ->each([&](const std::string& text) {
        options.bound = read_decimal<std::int64_t>(text, "--bound", "-30");
      });
  add_budget(app, options);
  app.add_flag("--textbook", options.textbook,
               "Evaluate bottom-up with no shortcuts, by default at bound -30");
}

bool parse(CLI::App& app, std::vector<std::string> words, Invocation& invocation) {
  app.allow_extras();
  app.add_flag("--json", invocation.wants_json, "Print JSON");
  app.allow_windows_style_options(false);
  // Exit status 0 means permit or unreachable, so help beside a request must not end that way.
  constexpr std::array questions{"--request", "--query",   "--gain",
                                 "--lose",    "--bounded", "--overlap"};
  const bool asks_for_a_decision =
      words.size() > 2 &&
      (app.get_name().starts_with("rtcheck check-proof") ||
       std::ranges::any_of(words, [&](std::string_view word) {
         return std::ranges::count(questions, word.substr(0, word.find('='))) > 0;
       }));
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::ArgumentMismatch& mismatch) {
    const std::string_view message = mismatch.what();
    throw UsageError(
        fmt::format("{} lacks a value, or is given twice", message.substr(0, message.find(':'))),
        help_hint(app));
  } catch (const CLI::Success& shown) {
    if (asks_for_a_decision) {
      throw UsageError("--help and --version cannot be combined with a request");
    }
    invocation.action =
        Show{shown.get_name() == "CallForVersion" ? std::string(shown.what()) + '\n' : app.help()};
    return false;
  }
  invocation.files = read_paths(app);
  return true;
}

bool parse_one_of(const CommandParsers& commands, std::vector<std::string> words,
                  Invocation& invocation) {
  const auto command = words.empty() ? commands.end() : commands.find(words.front());
  if (command != commands.end()) {
    command->second({words.begin() + 1, words.end()}, invocation);
  }
  return command != commands.end();
}

}  // namespace rtcheck::cli
