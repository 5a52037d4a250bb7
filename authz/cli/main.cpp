#include <exception>
#include <span>

#include "authz/cli/arguments.hpp"
#include "authz/cli/batch.hpp"
#include "authz/cli/output.hpp"
#include "authz/json/answer_json.hpp"
#include "policy/compile/compiler.hpp"

namespace rtcheck::cli {
namespace {

ExitStatus fail(std::vector<Diagnostic> diagnostics, bool as_json) {
  return print_decision({.answer = {.diagnostics = std::move(diagnostics)}}, as_json);
}

authz::PolicyFiles gather(const std::vector<std::string>& paths) {
  authz::PolicyFiles files;
  for (const std::string& path : paths) {
    if (path == "-") {
      files.add(authz::InputFile::standard_input());
    } else {
      files.add(path);
    }
  }
  return files;
}

ExitStatus run(const Invocation& invocation) {
  if (const auto* usage_error = std::get_if<Diagnostic>(&invocation.action)) {
    return fail({*usage_error}, invocation.wants_json);
  }
  if (const auto* show = std::get_if<Show>(&invocation.action)) {
    print(show->text);
    return ExitStatus::success;
  }
  std::vector<Diagnostic> diagnostics;
  auto loaded = load_policy(gather(invocation.policies), diagnostics);
  if (!loaded) {
    return fail(std::move(diagnostics), invocation.wants_json);
  }
  print_diagnostics(diagnostics);
  if (std::holds_alternative<Compile>(invocation.action)) {
    const std::string program = datalog_text(loaded->checked, loaded->compiled);
    print(invocation.wants_json ? authz::program_json(program, diagnostics) + '\n' : program);
    return ExitStatus::success;
  }
  const authz::Decider decider(std::move(loaded));
  if (const auto* one = std::get_if<DecideOne>(&invocation.action)) {
    return print_decision(decider.decide(one->request, invocation.options, one->role),
                          invocation.wants_json);
  }
  const std::string& file = std::get<DecideBatch>(invocation.action).file;
  return decide_batch(decider,
                      file == "-" ? authz::InputFile::standard_input() : authz::InputFile(file),
                      invocation.options);
}

ExitStatus run_to_the_end(std::span<char*> words) {
  try {
    const ExitStatus status = run(parse_arguments({words.begin(), words.end()}));
    return flush_output() ? status : fail({{.message = "cannot write the result"}}, false);
  } catch (const std::exception& failure) {
    return fail(
        {{.message = failure.what(), .hint = "the input may be too large for the memory there is"}},
        false);
  }
}

}  // namespace
}  // namespace rtcheck::cli

int main(int argc, char** argv) {
  const std::span words(argv, static_cast<std::size_t>(argc));
  return static_cast<int>(rtcheck::cli::run_to_the_end(words.subspan(words.empty() ? 0 : 1)));
}
