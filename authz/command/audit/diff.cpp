#include <fmt/format.h>

#include "authz/audit/diff/verdict.hpp"
#include "authz/audit/queries/given.hpp"
#include "authz/audit/report/results.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/progress.hpp"
#include "policy/check/key_use.hpp"

namespace rtcheck::cli {
namespace {

void print_statements(char sign, std::span<const policy::Citation> statements) {
  constexpr std::size_t max_shown = 10;
  for (const policy::Citation& statement : statements | std::views::take(max_shown)) {
    print(fmt::format("{} {}\n", sign, statement.to_string()));
  }
  if (statements.size() > max_shown) {
    print(fmt::format("{} and {} more\n", sign, statements.size() - max_shown));
  }
}

void print_differences(const audit::PolicyDiff& diff) {
  print_statements('-', diff.statements.loss);
  print_statements('+', diff.statements.gain);
  for (const std::string& note : diff.notes) {
    print("~ " + note + '\n');
  }
  for (const audit::Difference& difference : diff.differences) {
    const bool is_gain = difference.direction == audit::Direction::gain;
    const std::string permit = fmt::format(
        "permit (by {}:{})", engine::printable(difference.source.file), difference.source.line);
    const std::string other(to_string(difference.otherwise));
    print(fmt::format("{}\n  {}: was {}, is {}\n", summary_of(difference),
                      difference.example.arguments(), is_gain ? other : permit,
                      is_gain ? permit : other));
  }
  for (const std::string& doubt : diff.doubts) {
    print("not settled: " + doubt + '\n');
  }
  if (!diff.is_complete) {
    print(diff.doubts.empty()
              ? "incomplete: more may differ; raise --limit, or choose roles with --role\n"
              : "incomplete: more may differ\n");
  } else if (!diff.differences.empty()) {
    print("complete: no other membership differs\n");
  }
}

/// Throws InputError for a value that is not valid.
std::vector<Diagnostic> unused_by_both(const authz::Decider& before, const authz::Decider& after,
                                       const audit::Parameters& given) {
  const std::vector<Diagnostic> by_old = audit::check_values(before, given);
  std::vector<Diagnostic> by_new = audit::check_values(after, given);
  std::erase_if(by_new, [&](const Diagnostic& warning) {
    return std::ranges::count(by_old, warning.message, &Diagnostic::message) == 0;
  });
  return by_new;
}

}  // namespace

ExitStatus run_command(const DiffPolicies& diff, const Invocation& invocation) {
  const PolicyInput old_input({invocation.files[0]}, {});
  const PolicyInput new_input({invocation.files[1]}, {});
  const authz::Decider before(old_input.own);
  const authz::Decider after(new_input.own);
  std::vector<Diagnostic> warnings = unused_by_both(before, after, invocation.parameters);
  Progress progress(invocation.options);
  audit::DiffOptions options{
      .roles = audit::Selection::read_all(diff.roles, new_input.own->checked),
      .given = invocation.parameters,
      .allowance = progress.settings().allowance};
  options.limit = diff.limit.value_or(options.limit);
  const audit::PolicyDiff result = audit::compare(before, after, options);
  progress.clear();
  const bool has_changed =
      !result.statements.gain.empty() || !result.statements.loss.empty() || !result.notes.empty();
  if (has_changed && (has_keys(old_input.own->checked) || has_keys(new_input.own->checked))) {
    warnings.push_back(audit::uncounted_credentials(
        "the change may do more for those who have credentials; `rtcheck test` takes some"));
  }
  print_diagnostics(warnings);

  const std::string_view verdict = diff_verdict(result.is_found, result.is_ruled_out);
  if (invocation.wants_json) {
    warnings.insert(warnings.begin(), new_input.warnings.begin(), new_input.warnings.end());
    warnings.insert(warnings.begin(), old_input.warnings.begin(), old_input.warnings.end());
    print_object([&](authz::JsonWriter& writer) { audit::write_fields(writer, result); }, warnings);
  } else {
    print_verdict(verdict, status_of_diff(verdict));
    print_differences(result);
  }
  return status_of_diff(verdict);
}

}  // namespace rtcheck::cli
