#include <fmt/format.h>

#include "authz/audit/queries/given.hpp"
#include "authz/audit/report/report.hpp"
#include "authz/audit/report/role_graph.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/output_file.hpp"
#include "authz/library/json/listing_json.hpp"

namespace rtcheck::cli {
namespace {

bool is_report(std::string_view text) {
  return std::ranges::any_of(std::array{"<!DOCTYPE html>", "digraph ", R"({"verdict":"complete")",
                                        R"({"verdict":"incomplete")"},
                             [&](const char* start) { return text.starts_with(start); });
}

/// Returns the report's text, and whether it is complete.
std::pair<std::string, bool> make_report(const WriteReport& report, const Invocation& invocation) {
  const PolicyWithText input(invocation.files);
  const authz::Decider decider(input.loaded);
  print_diagnostics(audit::check_values(decider, invocation.parameters));
  audit::ReportOptions options{
      .roles = audit::Selection::read_all(report.roles, input.loaded->checked),
      .given = invocation.parameters,
      .allowance = {.steps = invocation.options.budget}};
  options.limit = report.limit.value_or(options.limit);
  if (report.wants_dot) {
    engine::Budget budget(options.allowance);
    audit::AuditedPolicy audited(decider, budget, options.given);
    const audit::RoleGraph graph = role_graph(audited, options.roles);
    return {dot_of(graph), graph.is_complete};
  }
  std::optional<authz::Decider> older;
  if (!report.older.empty()) {
    older.emplace(PolicyInput(report.older, {}).own);
  }
  const audit::Report made =
      report_on(decider, input.text, older ? &*older : nullptr, std::move(options));
  return {invocation.wants_json ? made.json + '\n' : page_of(made), made.is_complete};
}

}  // namespace

ExitStatus run_command(const WriteReport& report, const Invocation& invocation) {
  const std::string path = report.output.value_or("-");
  if (path != "-") {
    require_replaceable(path, "--output", "a report", is_report);
  }
  const auto [text, is_complete] = make_report(report, invocation);
  const ExitStatus status = is_complete ? ExitStatus::success : ExitStatus::unknown;
  if (path == "-") {
    print(text);
    return status;
  }
  replace_file(path, text);
  if (invocation.wants_json) {
    print_object([complete = is_complete](authz::JsonWriter& writer) {
      writer.field("verdict", authz::completeness(complete));
      writer.field("complete", complete);
    });
  } else {
    print_verdict(authz::completeness(is_complete), status,
                  is_complete ? "" : "(the report says what it leaves out)");
  }
  return status;
}

}  // namespace rtcheck::cli
