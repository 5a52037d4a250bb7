#include <fmt/format.h>

#include "authz/audit/expectations/test_run.hpp"
#include "authz/audit/queries/given.hpp"
#include "authz/audit/report/results.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/library/explain/unknown_names.hpp"
#include "authz/library/json/answer_json.hpp"

namespace rtcheck::cli {
namespace {

constexpr auto expectation_files = authz::PolicyFiles::Kind::expectations;

/// The expectation files that are named, and those beside or below the policies.
std::vector<std::string> expectation_paths(const std::vector<std::string>& paths) {
  std::set<std::filesystem::path> seen;
  std::vector<std::string> found;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const bool is_file =
        !has_name_for(expectation_files, path) && !std::filesystem::is_directory(path, ignored);
    const std::filesystem::path beside = std::filesystem::path(path).replace_extension(".rttest");
    if (is_file && !std::filesystem::exists(std::filesystem::symlink_status(beside, ignored))) {
      continue;
    }
    for (const auto& file :
         authz::PolicyFiles::paths_for(is_file ? beside.string() : path, expectation_files)) {
      if (seen.insert(std::filesystem::absolute(file, ignored).lexically_normal()).second) {
        found.push_back(file.string());
      }
    }
  }
  return found;
}

/// A `deny` expectation for a misspelt member would pass vacuously.
std::vector<Diagnostic> misspelt_members(std::span<const audit::Expectation> expectations,
                                         const policy::Policy& checked) {
  constexpr std::size_t max_looked_up = 200;
  std::vector<Diagnostic> warnings;
  std::set<std::string_view> unnamed;
  for (const audit::Expectation& expectation : expectations) {
    const std::string& member = expectation.example.request.member;
    if (expectation.verdict == Verdict::deny && unnamed.size() < max_looked_up &&
        !checked.pool.find_string(member) && unnamed.insert(member).second) {
      if (auto slip = authz::misspelt_member(member, checked)) {
        slip->file = expectation.file;
        slip->line = expectation.line;
        slip->column = 1;
        warnings.push_back(std::move(*slip));
      }
    }
  }
  return warnings;
}

bool is_unsettled(const audit::TestRun::Failure& failure) {
  return failure.answer.verdict == Verdict::unknown && failure.answer.cause != Cause::undefined;
}

std::pair<std::string_view, ExitStatus> verdict_on(const audit::TestRun& run,
                                                   const RunTests& tests) {
  if (run.failures.empty() && (run.unused.empty() || !tests.demands_coverage)) {
    return {"passed", ExitStatus::success};
  }
  if (!run.failures.empty() && std::ranges::all_of(run.failures, is_unsettled)) {
    return {"unknown", ExitStatus::unknown};
  }
  return {"failed", ExitStatus::deny};
}

void print_run(const audit::TestRun& run, const policy::Policy& checked) {
  constexpr std::size_t max_unused_shown = 20;
  for (const auto& [expectation, answer] : run.failures) {
    print(fmt::format("{}:{}: expected {}, but got {}\n", engine::printable(expectation->file),
                      expectation->line, expectation->text, to_string(answer.verdict)));
    for (const auto line : std::views::split(answer.explanation, '\n')) {
      print(line.empty() ? "" : fmt::format("  {}\n", std::string_view(line.begin(), line.end())));
    }
  }
  const std::size_t total = checked.statements.size();
  print(fmt::format("the tests use {} of {}{}\n", total - run.unused.size(),
                    counted(total, "statement"), run.unused.empty() ? "" : ", and not these:"));
  for (const policy::StatementId id : run.unused | std::views::take(max_unused_shown)) {
    print("  " + checked.cite(id) + '\n');
  }
  if (run.unused.size() > max_unused_shown) {
    print(fmt::format("  and {} more, which --json lists\n", run.unused.size() - max_unused_shown));
  }
}

void write_run(authz::JsonWriter& writer, const audit::TestRun& run,
               const policy::Policy& checked) {
  writer.objects("failures", run.failures, [&](const audit::TestRun::Failure& failure) {
    writer.field("file", failure.expectation->file);
    writer.field("line", failure.expectation->line);
    writer.field("expectation", failure.expectation->text);
    writer.field("expected", to_string(failure.expectation->verdict));
    write_verdict(writer, failure.answer);
    writer.field("explanation", failure.answer.explanation);
  });
  writer.field("statement_count", checked.statements.size());
  writer.objects("unused", run.unused, [&](policy::StatementId id) {
    audit::write_fields(writer, checked.citation(id));
  });
}

}  // namespace

ExitStatus run_command(const RunTests& tests, const Invocation& invocation) {
  std::vector<std::string> policies = invocation.files;
  std::erase_if(policies,
                [](const std::string& path) { return has_name_for(expectation_files, path); });
  const PolicyInput input(policies, invocation.trust);
  const authz::Decider decider(input.whole);
  std::vector<audit::Expectation> expectations = audit::read_expectations(
      read_sources(expectation_paths(invocation.files), expectation_files), decider);
  if (expectations.empty()) {
    throw InputError("there are no expectations to test",
                     "beside NAME.rt, write NAME.rttest with lines such as `permit Acme.pay Ben "
                     "with amount = 5000`");
  }
  std::vector<Diagnostic> warnings = audit::check_values(decider, invocation.parameters);
  for (audit::Expectation& expectation : expectations) {
    expectation.example.request.with.insert(invocation.parameters.begin(),
                                            invocation.parameters.end());
  }
  const audit::TestRun run = run_tests(decider, expectations, invocation.options);

  std::ranges::move(misspelt_members(expectations, input.whole->checked),
                    std::back_inserter(warnings));
  print_diagnostics(warnings);
  warnings.insert(warnings.begin(), input.warnings.begin(), input.warnings.end());
  const auto [verdict, status] = verdict_on(run, tests);
  if (invocation.wants_json) {
    print_object(
        [&](authz::JsonWriter& writer) {
          writer.field("verdict", verdict);
          writer.field("complete", std::ranges::none_of(run.failures, is_unsettled));
          writer.field("expectation_count", expectations.size());
          write_run(writer, run, input.whole->checked);
        },
        warnings);
  } else {
    print_verdict(verdict, status,
                  fmt::format("({} of {} met)", expectations.size() - run.failures.size(),
                              counted(expectations.size(), "expectation")));
    print_run(run, input.whole->checked);
  }
  return status;
}

}  // namespace rtcheck::cli
