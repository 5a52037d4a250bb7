#include <fmt/format.h>

#include "authz/audit/expectations/test_run.hpp"
#include "authz/audit/results.hpp"
#include "authz/cli/audit_commands.hpp"
#include "authz/cli/input.hpp"
#include "authz/json/answer_json.hpp"

namespace rtcheck::cli {
namespace {

constexpr auto expectation_files = authz::PolicyFiles::Kind::expectations;

/// Those that are named, and those beside or below the policies.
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

void print_run(const audit::TestRun& run, const policy::Policy& checked) {
  constexpr std::size_t most_unused_shown = 20;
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
  for (const policy::StatementId id : run.unused | std::views::take(most_unused_shown)) {
    print("  " + checked.cite(id) + '\n');
  }
  if (run.unused.size() > most_unused_shown) {
    print(
        fmt::format("  and {} more, which --json lists\n", run.unused.size() - most_unused_shown));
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
  writer.field("statements", checked.statements.size());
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
  const std::vector<audit::Expectation> expectations = audit::read_expectations(
      read_sources(expectation_paths(invocation.files), expectation_files), decider);
  if (expectations.empty()) {
    throw InputError("there are no expectations to test",
                     "beside NAME.rt, write NAME.rttest with lines such as `permit Acme.pay Ben "
                     "with amount = 5000`");
  }
  const audit::TestRun run = run_tests(decider, expectations, invocation.options);

  const bool has_passed = run.failures.empty() && (run.unused.empty() || !tests.demands_coverage);
  const ExitStatus status = has_passed ? ExitStatus::success : ExitStatus::deny;
  const std::string_view verdict = has_passed ? "passed" : "failed";
  if (invocation.wants_json) {
    print_object(
        [&](authz::JsonWriter& writer) {
          writer.field("verdict", verdict);
          writer.field("complete", true);
          writer.field("expectations", expectations.size());
          write_run(writer, run, input.whole->checked);
        },
        input.warnings);
  } else {
    print_verdict(verdict, status,
                  fmt::format("({} of {} met)", expectations.size() - run.failures.size(),
                              counted(expectations.size(), "expectation")));
    print_run(run, input.whole->checked);
  }
  return status;
}

}  // namespace rtcheck::cli
