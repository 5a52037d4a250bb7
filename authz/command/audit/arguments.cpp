#include <fmt/format.h>

#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/usage.hpp"
#include "engine/text/near_name.hpp"

namespace rtcheck::cli {
namespace {

using AuditWords = std::vector<std::string>;

constexpr const char* roles_help =
    "ROLES is `Owner.role`, all of an `Owner`, `type:*`, `type:*.role` or `*.role`.\n\n";

/// Returns the last argument, which says what to list and is not a file.
std::optional<std::string> parse_listing(CLI::App& app, AuditWords words, Invocation& invocation) {
  add_parameters(app, invocation);
  add_trust(app, invocation.trust);
  add_budget(app, invocation.options);
  if (!parse(app, std::move(words), invocation)) {
    return std::nullopt;
  }
  if (invocation.files.size() < 2) {
    throw UsageError("expected a policy, and then what to list",
                     fmt::format("write `{}`", app.get_name()));
  }
  std::string last = std::move(invocation.files.back());
  invocation.files.pop_back();
  return last;
}

void parse_members(AuditWords words, Invocation& invocation) {
  CLI::App app("List who holds a role, and under which condition.",
               "rtcheck members POLICY... OWNER.ROLE");
  app.footer(R"(Exit status:
  0 complete, 2 usage or input error, 4 incomplete

Example:
  rtcheck members examples/spending.rt Acme.pay)");
  if (std::optional<std::string> role = parse_listing(app, std::move(words), invocation)) {
    invocation.action = ListMembers{std::move(*role)};
  }
}

void parse_roles(AuditWords words, Invocation& invocation) {
  CLI::App app("List the roles that a principal holds.", "rtcheck roles POLICY... MEMBER");
  app.footer(std::string(roles_help) + R"(Exit status:
  0 complete, 2 usage or input error, 4 incomplete

Example:
  rtcheck roles examples/documents.rt user:ana)");
  std::vector<std::string> chosen;
  add_list(app, "--role", "ROLES", chosen, "List only these; may be repeated");
  if (std::optional<std::string> member = parse_listing(app, std::move(words), invocation)) {
    invocation.action = ListRoles{.member = std::move(*member), .roles = std::move(chosen)};
  }
}

/// False if the words only ask for help.
bool parse_policies(CLI::App& app, AuditWords words, Invocation& invocation) {
  const bool is_command = parse(app, std::move(words), invocation);
  if (is_command) {
    require_policy(invocation);
  }
  return is_command;
}

void parse_analyze(AuditWords words, Invocation& invocation) {
  using Kind = audit::SafetyQuestion::Kind;
  CLI::App app(
      "Show what could come of a policy, if every role that is not trusted may get and lose "
      "statements.",
      "rtcheck analyze POLICY... QUESTION");
  app.footer(std::string(roles_help) + R"(Exit status:
  0 safe, 1 unsafe, 2 usage or input error, 4 unknown

Examples:
  rtcheck analyze examples/federation.rt --trust Press --trust Board --gain Press.discount Eve
  rtcheck analyze examples/spending.rt --trust Acme --bounded Acme.pay 'Ann | Ben | Cho')");
  const auto question = [&](const char* name, const char* type, const std::string& help) {
    return app.add_option(name, help)->type_size(2)->type_name(type);
  };
  const std::map<Kind, const CLI::Option*> questions{
      {Kind::gain, question("--gain", "ROLE MEMBER", "Could the member ever hold the role?")},
      {Kind::loss, question("--lose", "ROLE MEMBER", "Could the member lose the role?")},
      {Kind::excess, question("--bounded", "ROLE BODY",
                              "Will all its members stay within `Ann | user:*` or the like?")},
      {Kind::overlap, question("--overlap", "ROLE ROLE", "Could the two ever share a member?")}};
  Analyze analyze;
  std::vector<std::string> trusted;
  add_list(app, "--trust", "ROLES", trusted, "These neither grow nor shrink; may be repeated");
  add_list(app, "--no-grow", "ROLES", analyze.no_growth,
           "These get no new statements; may be repeated");
  add_list(app, "--no-shrink", "ROLES", analyze.no_shrinkage,
           "These lose no statements; may be repeated");
  add_parameters(app, invocation,
                 "Fix a parameter, which otherwise takes every value; may be repeated");
  add_budget(app, invocation.options);
  if (!parse_policies(app, std::move(words), invocation)) {
    return;
  }
  std::size_t words_asked = 0;
  for (const auto& [kind, option] : questions) {
    words_asked += option->count();
    if (option->count() == 2) {
      analyze.question = {
          .kind = kind, .role = option->results()[0], .other = option->results()[1]};
    }
  }
  if (words_asked != 2) {
    throw UsageError("ask one question", "give one of --gain, --lose, --bounded and --overlap");
  }
  std::ranges::copy(trusted, std::back_inserter(analyze.no_growth));
  std::ranges::copy(trusted, std::back_inserter(analyze.no_shrinkage));
  invocation.action = std::move(analyze);
}

audit::Rule read_rule(const std::string& name) {
  if (const std::optional<audit::Rule> rule = audit::rule_named(name)) {
    return *rule;
  }
  engine::NearName near(name);
  for (const audit::RuleDescription& rule : audit::rules) {
    near.consider(rule.name);
  }
  throw UsageError(fmt::format("there is no rule `{}`", name),
                   near.hint_or("`rtcheck lint --help` lists them"));
}

void parse_lint(AuditWords words, Invocation& invocation) {
  CLI::App app("Find statements that may not do what was meant.", "rtcheck lint POLICY...");
  std::string rules = "Rules:\n";
  for (const audit::RuleDescription& rule : audit::rules) {
    rules += fmt::format("  {:21}{}\n", rule.name, rule.summary);
  }
  app.footer(roles_help + rules + R"(
The comment `# rtcheck: allow RULE, ...` silences rules for the statement beside or below it.

Exit status:
  0 clean, 1 findings, 2 usage or input error, 4 unknown

Example:
  rtcheck lint examples/spending.rt)");
  LintPolicy lint;
  std::vector<std::string> allowed;
  add_list(app, "--allow", "RULE", allowed, "Do not check this rule; may be repeated");
  add_list(app, "--entry", "ROLES", lint.entries,
           "Requests ask for these, so whatever they do not read is unused; may be repeated");
  add_parameters(app, invocation, "With now=TIME, judge expiry at that time");
  app.add_flag("--sarif", lint.wants_sarif, "Print SARIF 2.1.0");
  add_budget(app, invocation.options);
  if (!parse_policies(app, std::move(words), invocation)) {
    return;
  }
  if (lint.wants_sarif && invocation.wants_json) {
    throw UsageError("give either --sarif or --json");
  }
  std::ranges::transform(allowed, std::inserter(lint.allowed, lint.allowed.end()), read_rule);
  invocation.action = std::move(lint);
}

void parse_test(AuditWords words, Invocation& invocation) {
  CLI::App app(
      "Run the expectations beside a policy, and list the statements that none of them uses.",
      "rtcheck test POLICY...");
  app.footer(
      R"(The expectations of NAME.rt are in NAME.rttest, and those of a folder in all such files below it.
Others may be named beside the policy. Each reads like this:
  permit Acme.pay Ben with amount = 5000

Exit status:
  0 passed, 1 failed, 2 usage or input error, 4 unknown

Example:
  rtcheck test examples/spending.rt)");
  RunTests tests;
  app.add_flag("--require-coverage", tests.demands_coverage, "Fail if any statement is not used");
  add_parameters(app, invocation,
                 "Give a parameter its value where an expectation has none; may be repeated");
  add_trust(app, invocation.trust);
  add_budget(app, invocation.options);
  if (parse_policies(app, std::move(words), invocation)) {
    invocation.action = tests;
  }
}

void parse_fmt(AuditWords words, Invocation& invocation) {
  CLI::App app("Lay out policy files in the usual way, keeping their comments and their meaning.",
               "rtcheck fmt POLICY...");
  app.footer(R"(Files are rewritten in place. Standard input, written -, goes to standard output.

Exit status:
  0 formatted, 1 unformatted (with --check), 2 usage or input error

Example:
  rtcheck fmt --check examples)");
  Format format;
  app.add_flag("--check", format.only_checks,
               "Change nothing, and list the files that would change");
  if (!parse_policies(app, std::move(words), invocation)) {
    return;
  }
  if (invocation.files.size() > 1 && std::ranges::count(invocation.files, "-") > 0) {
    throw UsageError("standard input is formatted on its own", "name the files in another run");
  }
  invocation.action = format;
}

void parse_report(AuditWords words, Invocation& invocation) {
  CLI::App app("Write one HTML page with a policy's delegation, members, evidence and findings.",
               "rtcheck report POLICY...");
  app.footer(std::string(roles_help) + R"(Exit status:
  0 complete, 2 usage or input error, 4 written but incomplete

Examples:
  rtcheck report examples/federation.rt --output audit.html
  rtcheck report examples/federation.rt --dot | dot -Tsvg > roles.svg)");
  WriteReport report;
  add_value(app, "--output", "FILE", report.output,
            "Write to this file instead of standard output");
  add_list(app, "--old", "POLICY", report.older,
           "Also show the changes since this policy; may be repeated");
  add_list(app, "--role", "ROLES", report.roles,
           "Show only these, and what they read; may be repeated");
  add_limit(app, report.limit, "Show at most this many memberships (default 20000)");
  app.add_flag("--dot", report.wants_dot, "Write only the delegation graph, for Graphviz");
  add_parameters(app, invocation);
  add_budget(app, invocation.options);
  if (!parse_policies(app, std::move(words), invocation)) {
    return;
  }
  if (report.wants_dot && (invocation.wants_json || !report.older.empty())) {
    throw UsageError("--dot cannot be combined with --json or --old");
  }
  invocation.action = std::move(report);
}

}  // namespace

bool parse_audit_command(std::vector<std::string> words, Invocation& invocation) {
  return parse_one_of({{"members", parse_members},
                       {"roles", parse_roles},
                       {"analyze", parse_analyze},
                       {"lint", parse_lint},
                       {"test", parse_test},
                       {"fmt", parse_fmt},
                       {"report", parse_report}},
                      std::move(words), invocation);
}

}  // namespace rtcheck::cli
