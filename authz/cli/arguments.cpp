#include "authz/cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <charconv>

namespace rtcheck::cli {
namespace {

/// A folder with one of these names must be written `./name`, so that giving the word a meaning
/// never changes what a script does.
constexpr std::array<std::string_view, 17> reserved_commands{
    "verify", "eval",   "finite", "members", "roles",   "diff",        "analyze", "lint", "test",
    "fmt",    "report", "keygen", "sign",    "inspect", "check-proof", "store",   "serve"};

constexpr const char* decide_footer =
    R"(POLICY is a file, a folder of .rt files, or - for standard input.

Commands:
  rtcheck compile POLICY...   Print the policy as Datalog over D and M

Exit status:
  0 permit, 1 deny, 2 usage or input error, 3 conditional, 4 unknown
  With --batch: 2 if any line was bad, else 0

Examples:
  rtcheck examples/policy.rt --request Email.Permit Charlie --explain
  rtcheck examples/spending.rt --request Acme.pay Ben --with amount=5000
  rtcheck examples/documents.rt --batch examples/requests.jsonl)";

struct UsageError : std::runtime_error {
  explicit UsageError(const std::string& message, std::string advice = "see `rtcheck --help`")
      : std::runtime_error(message), hint(std::move(advice)) {}
  std::string hint;
};

/// Decimal only: CLI11 would read `010` as eight.
template <class Number>
Number read_decimal(const CLI::Option& option, std::string_view example) {
  std::string text = option.results().back();
  std::erase(text, '_');
  const std::string_view digits = text;
  Number number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error != std::errc{} || end != digits.end() || number == 0) {
    throw UsageError(
        fmt::format("`{}` is not a valid value for {}", option.results().back(), option.get_name()),
        fmt::format("give a whole number other than zero, such as {}", example));
  }
  return number;
}

std::map<std::string, Value> read_parameters(const std::vector<std::string>& assignments) {
  std::map<std::string, Value> parameters;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos || equals == 0) {
      throw UsageError(fmt::format("`--with {}` is not NAME=VALUE", assignment),
                       "write it as in `--with amount=5000`");
    }
    if (!parameters.emplace(assignment.substr(0, equals), Text{assignment.substr(equals + 1)})
             .second) {
      throw UsageError(
          fmt::format("the parameter `{}` is given twice", assignment.substr(0, equals)),
          "give each parameter once");
    }
  }
  return parameters;
}

/// CLI11 would split a positional argument such as `[a,b]`, so paths are taken from its leftovers.
std::vector<std::string> read_paths(const std::vector<std::string>& leftovers) {
  std::vector<std::string> paths;
  bool may_be_option = true;
  for (const std::string& word : leftovers) {
    if (may_be_option && word == "--") {
      may_be_option = false;
    } else if (may_be_option && word.size() > 1 && word.starts_with('-')) {
      throw UsageError(fmt::format("there is no option `{}`", word));
    } else {
      paths.push_back(word);
    }
  }
  return paths;
}

/// Adds what every command takes, and parses. False if the words only ask for help or the version.
bool parse(CLI::App& app, std::vector<std::string> words, Invocation& invocation) {
  app.allow_extras();
  app.add_flag("--json", invocation.wants_json, "Print JSON");
  app.allow_windows_style_options(false);
  // Exit status 0 means permit, so help beside a request must not end that way.
  const bool asks_for_a_decision = std::ranges::count(words, "--request") > 0 && words.size() > 2;
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::ArgumentMismatch& mismatch) {
    const std::string_view message = mismatch.what();
    throw UsageError(
        fmt::format("{} lacks a value, or is given twice", message.substr(0, message.find(':'))));
  } catch (const CLI::Success& shown) {
    if (asks_for_a_decision) {
      throw UsageError("--help and --version cannot be combined with a request");
    }
    invocation.action =
        Show{shown.get_name() == "CallForVersion" ? std::string(shown.what()) + '\n' : app.help()};
    return false;
  }
  invocation.policies = read_paths(app.remaining());
  if (invocation.policies.empty()) {
    throw UsageError(
        "no policy was given",
        "try `rtcheck examples/policy.rt --request Email.Permit Charlie`, or `rtcheck --help`");
  }
  return true;
}

void parse_compile(std::vector<std::string> words, Invocation& invocation) {
  CLI::App app(
      "Print a policy as Datalog over the difference and multiplication relations D and M.",
      "rtcheck compile POLICY...");
  app.footer("Example:\n  rtcheck compile examples/paper.rt");
  if (parse(app, std::move(words), invocation)) {
    invocation.action = Compile{};
  }
}

void parse_decide(std::vector<std::string> words, Invocation& invocation) {
  CLI::App app("Decide whether a policy puts a member into a role.", "rtcheck POLICY...");
  app.footer(decide_footer);
  app.set_version_flag("--version", "rtcheck " RTCHECK_VERSION);
  auto* request =
      app.add_option("--request", "The role in policy syntax, and the member taken literally")
          ->type_size(2)
          ->type_name("OWNER.ROLE MEMBER");
  auto* with = app.add_option("--with", "Give a parameter its value; may be repeated")
                   ->type_name("NAME=VALUE")
                   ->take_all();
  auto* batch =
      app.add_option("--batch", "Decide each line of a JSON Lines file, or of - for standard input")
          ->type_name("FILE");
  bool explains = false;
  app.add_flag("--explain", explains,
               "Show the whole chain of a permit, or what stopped each statement of a denial");
  auto* bound =
      app.add_option("--bound",
                     "Fix the bound on endless recursion (negative); by default it deepens")
          ->type_name("L");
  const std::string budget_help =
      fmt::format("Answer `unknown` after this many steps (default {})", default_budget);
  auto* budget = app.add_option("--budget", budget_help)->type_name("STEPS");
  app.add_flag("--textbook", invocation.options.textbook,
               "Evaluate bottom-up with no shortcuts, by default at bound -30");
  if (!parse(app, std::move(words), invocation)) {
    return;
  }

  if (*bound) {
    invocation.options.bound = read_decimal<std::int64_t>(*bound, "-30");
  }
  if (*budget) {
    invocation.options.budget = read_decimal<std::uint64_t>(*budget, "1000000");
  }
  const bool is_for_people = !*batch && !invocation.wants_json;
  invocation.options.explain = is_for_people ? Explain::briefly : Explain::nothing;
  if (explains) {
    invocation.options.explain = Explain::fully;
  }

  if (*request && !*batch && request->count() == 2) {
    invocation.action = DecideOne{
        .role = request->results()[0],
        .request = {.member = request->results()[1], .with = read_parameters(with->results())}};
  } else if (*request || !*batch) {
    throw UsageError("give either `--request OWNER.ROLE MEMBER` or `--batch FILE`");
  } else if (*with) {
    throw UsageError("--with does not apply to --batch", R"(give each line its own "with")");
  } else if (batch->results()[0] == "-" && std::ranges::count(invocation.policies, "-") > 0) {
    throw UsageError("the policy and the batch cannot both come from standard input",
                     "put one of them in a file");
  } else {
    invocation.action = DecideBatch{batch->results()[0]};
  }
}

}  // namespace

Invocation parse_arguments(std::vector<std::string> words) {
  Invocation invocation;
  const bool mentions_json = std::ranges::count(words, "--json") > 0;
  const std::string first = words.empty() ? "" : words.front();
  try {
    if (std::ranges::find(reserved_commands, first) != reserved_commands.end()) {
      throw UsageError(
          fmt::format("`{}` is reserved for a command that this version does not have", first),
          fmt::format("for a file or folder of that name, write `./{}`", first));
    }
    if (first == "compile") {
      parse_compile({words.begin() + 1, words.end()}, invocation);
    } else {
      parse_decide(std::move(words), invocation);
    }
  } catch (const UsageError& error) {
    return {.action = Diagnostic{.message = error.what(), .hint = error.hint},
            .wants_json = mentions_json};
  } catch (const CLI::ParseError& error) {
    return {.action = Diagnostic{.message = error.what(), .hint = "see `rtcheck --help`"},
            .wants_json = mentions_json};
  }
  return invocation;
}

}  // namespace rtcheck::cli
