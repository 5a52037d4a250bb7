#include "authz/command/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include <ranges>
#include "authz/command/audit/commands.hpp"
#include "authz/command/programs/commands.hpp"
#include "authz/command/programs/format_option.hpp"
#include "authz/command/shared/usage.hpp"
#include "authz/command/trust/commands.hpp"
#include "engine/text/misplaced.hpp"
#include "engine/text/near_name.hpp"

namespace rtcheck::cli {
namespace {

constexpr const char* decide_footer =
    R"(POLICY is a file, a folder of .rt files, or - for standard input.

Commands:
  rtcheck members POLICY... OWNER.ROLE
                              List who holds a role, and under which condition
  rtcheck roles POLICY... MEMBER
                              List the roles that a principal holds
  rtcheck diff OLD NEW        Compare the meaning of two policies, or two programs
  rtcheck analyze POLICY...   Show what those who are not trusted could bring about
  rtcheck lint POLICY...      Find statements that may not do what was meant
  rtcheck test POLICY...      Run the expectations beside a policy
  rtcheck fmt POLICY...       Lay out policy files in the usual way
  rtcheck report POLICY...    Write an HTML page for an auditor
  rtcheck compile POLICY...   Print the policy as Datalog over D and M
  rtcheck serve POLICY...     Answer requests over HTTP
  rtcheck store ACTION        Change, export or import the service's store
  rtcheck keygen FILE         Make a key to sign credentials with
  rtcheck sign FILE           Sign statements as a credential, or revoke one
  rtcheck inspect FILE...     Show what a token says, or a key's thumbprint
  rtcheck check-proof FILE POLICY...
                              Check a proof that --proof wrote
  rtcheck verify FILE         Prove that a program can or cannot reach a goal
  rtcheck eval FILE           Print a program's relations as constraint tuples
  rtcheck finite FILE         Prove that a relation is finite

Exit status:
  0 permit, 1 deny, 2 usage or input error, 3 conditional, 4 unknown
  With --batch: 2 if any line was bad, else 0

Examples:
  rtcheck examples/policy.rt --request Email.Permit Charlie --explain
  rtcheck examples/spending.rt --request Acme.pay Ben --with amount=5000
  rtcheck examples/documents.rt --batch examples/requests.jsonl)";

engine::NearName near_command(std::string_view word) {
  constexpr std::string_view start = "\n  rtcheck ";
  engine::NearName near(word);
  for (const auto piece : std::views::split(std::string_view(decide_footer), start)) {
    near.consider({piece.begin(), std::ranges::find(piece, ' ')});
  }
  return near;
}

void parse_compile(std::vector<std::string> words, Invocation& invocation) {
  CLI::App app(
      "Print a policy as Datalog over the difference and multiplication relations D and M.",
      "rtcheck compile POLICY...");
  app.footer(R"(A .dl, .aut or .goto file is printed as the rules that it stands for.

Exit status:
  0 done, 2 usage or input error

Example:
  rtcheck compile examples/paper.rt)");
  add_format(app, invocation);
  if (parse(app, std::move(words), invocation)) {
    require_policy(invocation);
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
  add_parameters(app, invocation);
  auto* batch =
      app.add_option("--batch", "Decide each line of a JSON Lines file, or of - for standard input")
          ->type_name("FILE");
  bool explains = false;
  app.add_flag("--explain", explains,
               "Show the whole chain of a permit, or what stopped each statement of a denial");
  add_trust(app, invocation.trust);
  DecideOne one;
  add_list(app, "--present", "PATH", one.presented,
           "Present tokens with the request; may be repeated");
  add_value(app, "--proof", "FILE", one.proof_file,
            "Write a permit's proof, for `rtcheck check-proof`");
  add_limits(app, invocation.options);
  if (!parse(app, std::move(words), invocation)) {
    return;
  }

  require_policy(invocation);
  const bool is_for_people = !*batch && !invocation.wants_json;
  invocation.options.explain = is_for_people ? Explain::briefly : Explain::nothing;
  if (explains) {
    invocation.options.explain = Explain::fully;
  }

  if (*request && !*batch && request->count() == 2) {
    one.role = request->results()[0];
    one.member = request->results()[1];
    invocation.action = std::move(one);
  } else if (*request || !*batch) {
    throw UsageError("give either `--request OWNER.ROLE MEMBER` or `--batch FILE`",
                     near_command(invocation.files.front()).hint_or("see `rtcheck --help`"));
  } else if (!invocation.parameters.empty()) {
    throw UsageError("--with does not apply to --batch", R"(give each line its own "with")");
  } else if (!one.presented.empty()) {
    throw UsageError("--present does not apply to --batch",
                     R"(give each line its own "credentials", or use --credential)");
  } else if (one.proof_file) {
    throw UsageError("--proof does not apply to --batch", "ask for one permit with --request");
  } else {
    invocation.action = DecideBatch{batch->results()[0]};
  }
}

/// Checked before all else, since other messages quote their arguments.
void refuse_private_keys(const std::vector<std::string>& words) {
  if (std::ranges::any_of(words, [](const std::string& word) {
        return engine::holds_private_key(word) ||
               word.find("PRIVATE KEY-----") != std::string::npos;
      })) {
    throw UsageError("an argument holds a private key", "give the name of its file");
  }
}

/// A second reader of standard input would find it empty, and so miss any ban that it should read.
void refuse_second_standard_input(const Invocation& invocation) {
  std::ptrdiff_t readers = std::ranges::count(invocation.trust.credentials, "-") +
                           (invocation.passphrase_file == "-" ? 1 : 0);
  if (const auto* one = std::get_if<DecideOne>(&invocation.action)) {
    readers += std::ranges::count(one->presented, "-");
  } else if (const auto* batch = std::get_if<DecideBatch>(&invocation.action)) {
    readers += batch->file == "-" ? 1 : 0;
  } else if (const auto* sign = std::get_if<Sign>(&invocation.action)) {
    readers += std::ranges::count(sign->policy, "-") + (sign->key == "-" ? 1 : 0);
  }
  if (const auto* report = std::get_if<WriteReport>(&invocation.action)) {
    readers += std::ranges::count(report->older, "-");
  }
  const std::ptrdiff_t files = std::ranges::count(invocation.files, "-");
  if (readers + (std::holds_alternative<CheckProof>(invocation.action) ||
                         std::holds_alternative<DiffPolicies>(invocation.action) ||
                         std::holds_alternative<Diff>(invocation.action)
                     ? files
                     : std::min<std::ptrdiff_t>(files, 1)) >
      1) {
    throw UsageError("only one input can come from standard input", "put the others in files");
  }
}

}  // namespace

Invocation parse_arguments(std::vector<std::string> words) {
  Invocation invocation;
  const bool mentions_json = std::ranges::count(words, "--json") > 0;
  const std::string first = words.empty() ? "" : words.front();
  try {
    refuse_private_keys(words);
    if (words == std::vector<std::string>{"help"}) {
      words = {"--help"};
    }
    if (first == "serve" || first == "store") {
      invocation.action = ExecService{std::move(words)};
    } else if (first == "compile") {
      parse_compile({words.begin() + 1, words.end()}, invocation);
    } else if (!parse_program_command(words, invocation) &&
               !parse_trust_command(words, invocation) && !parse_audit_command(words, invocation)) {
      parse_decide(std::move(words), invocation);
    }
    refuse_second_standard_input(invocation);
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
