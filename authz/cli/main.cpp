#include <unistd.h>

#include <algorithm>
#include <exception>
#include <span>

#include "authz/cli/arguments.hpp"
#include "authz/cli/audit_commands.hpp"
#include "authz/cli/decide.hpp"
#include "authz/cli/output.hpp"
#include "authz/cli/program_commands.hpp"
#include "authz/cli/program_input.hpp"
#include "authz/cli/trust_commands.hpp"
#include "authz/json/answer_json.hpp"
#include "engine/program/printer.hpp"
#include "policy/compile/compiler.hpp"

namespace rtcheck::cli {
namespace {

ExitStatus fail(std::vector<Diagnostic> diagnostics, bool as_json) {
  return print_decision({.answer = {.diagnostics = std::move(diagnostics)}}, as_json);
}

ExitStatus compile_policy(const Invocation& invocation) {
  const PolicyInput input(invocation.files, {});
  const std::string program = datalog_text(input.own->checked, input.own->compiled);
  print(invocation.wants_json ? authz::program_json(program, input.warnings) + '\n' : program);
  return ExitStatus::success;
}

ExitStatus compile_program(const Invocation& invocation) {
  if (invocation.files.size() > 1) {
    throw InputError("a program is compiled on its own", "name one file");
  }
  const ProgramInput input(invocation);
  const engine::Module& module = input.module;
  const auto cite = [&](engine::Origin origin) {
    return module.sources.place(module.origins[origin]) + ": " +
           module.sources.quote(module.origins[origin]);
  };
  const std::string program =
      print_program(module.program, module.pool, cite, engine::Builtins::as_operators);
  print(invocation.wants_json ? authz::program_json(program, input.warnings) + '\n' : program);
  return ExitStatus::success;
}

ExitStatus run_command(const Diagnostic& usage_error, const Invocation& invocation) {
  return fail({usage_error}, invocation.wants_json);
}

ExitStatus run_command(const Show& show, const Invocation& /*unused*/) {
  print(show.text);
  return ExitStatus::success;
}

ExitStatus run_command(Compile /*unused*/, const Invocation& invocation) {
  const bool is_program =
      invocation.notation || std::ranges::any_of(invocation.files, [](const std::string& path) {
        std::error_code ignored;
        return engine::notation_of(path) && !std::filesystem::is_directory(path, ignored);
      });
  return is_program ? compile_program(invocation) : compile_policy(invocation);
}

/// The service is a program of its own, since loading its libraries would double the time of a
/// request here.
ExitStatus run_command(const Handover& handover, const Invocation& /*unused*/) {
  std::vector<std::string> words = handover.words;
  words.insert(
      words.begin(),
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("rtcheck-service").string());
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  execv(pointers.front(), pointers.data());
  throw InputError("cannot run `" + words.front() + "`: " + std::generic_category().message(errno),
                   "it is built and installed beside rtcheck");
}

ExitStatus run(const Invocation& invocation) {
  try {
    return std::visit([&](const auto& action) { return run_command(action, invocation); },
                      invocation.action);
  } catch (InputError& error) {
    return fail(std::move(error.diagnostics), invocation.wants_json);
  }
}

ExitStatus run_to_the_end(std::span<char*> words) {
  try {
    const ExitStatus status = run(parse_arguments({words.begin(), words.end()}));
    return flush_output() ? status : fail({{.message = "cannot write the result"}}, false);
  } catch (const std::exception& failure) {
    // Without asking for more memory.
    for (const char* part : {"rtcheck: error: ", failure.what(),
                             "\n  hint: the input may be too large for the memory there is\n"}) {
      std::ignore = std::fputs(part, stderr);
    }
    return ExitStatus::error;
  }
}

}  // namespace
}  // namespace rtcheck::cli

int main(int argc, char** argv) {
  const std::span words(argv, static_cast<std::size_t>(argc));
  return static_cast<int>(rtcheck::cli::run_to_the_end(words.subspan(words.empty() ? 0 : 1)));
}
