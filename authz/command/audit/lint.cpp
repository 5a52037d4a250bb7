#include <fmt/format.h>

#include "authz/audit/lint/sarif.hpp"
#include "authz/audit/queries/given.hpp"
#include "authz/audit/report/results.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"

namespace rtcheck::cli {
namespace {

void print_findings(const audit::Lint& lint, ExitStatus status) {
  std::vector<std::string> counts;
  if (!lint.findings.empty()) {
    counts.push_back(std::to_string(lint.findings.size()));
  }
  if (lint.silenced > 0) {
    counts.push_back(fmt::format("({} silenced)", lint.silenced));
  }
  print_verdict(verdict_of(lint), status, fmt::format("{}", fmt::join(counts, " ")));
  for (const auto& [rule, found, end_line, end_column] : lint.findings) {
    Diagnostic named = found;
    named.message += fmt::format(" [{}]", description_of(rule).name);
    print(to_string(named));
  }
  for (const audit::Rule rule : lint.unfinished) {
    print(fmt::format("incomplete: the budget ran out for {}\n", description_of(rule).name));
  }
}

}  // namespace

ExitStatus run_command(const LintPolicy& lint, const Invocation& invocation) {
  const PolicyWithText input(invocation.files);
  const authz::Decider decider(input.loaded);
  if (invocation.parameters.size() >
      invocation.parameters.count(std::string(policy::clock_parameter))) {
    throw InputError("`lint` takes only `--with now=TIME`",
                     "it checks for all values of the other parameters");
  }
  const audit::Lint result =
      audit::lint(decider, input.text,
                  {.entries = audit::Selection::read_all(lint.entries, input.loaded->checked),
                   .allowed = lint.allowed,
                   .now = audit::time_of_request(decider, invocation.parameters),
                   .allowance = {.steps = invocation.options.budget}});

  const ExitStatus unless_found =
      result.unfinished.empty() ? ExitStatus::success : ExitStatus::unknown;
  const ExitStatus status = result.findings.empty() ? unless_found : ExitStatus::deny;
  if (lint.wants_sarif) {
    print(sarif_of(result, RTCHECK_VERSION) + '\n');
  } else if (invocation.wants_json) {
    print_object([&](authz::JsonWriter& writer) { audit::write_fields(writer, result); });
  } else {
    print_findings(result, status);
  }
  return status;
}

}  // namespace rtcheck::cli
