#include <unistd.h>

#include <algorithm>
#include <exception>
#include <span>

#include "authz/command/arguments.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/compile.hpp"
#include "authz/command/decide/decide.hpp"
#include "authz/command/programs/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/memory.hpp"
#include "authz/command/shared/output.hpp"
#include "authz/command/trust/commands.hpp"

namespace rtcheck::cli {
namespace {

ExitStatus fail(std::vector<Diagnostic> diagnostics, bool as_json) {
  return print_decision({.answer = {.diagnostics = std::move(diagnostics)}}, as_json);
}

ExitStatus run_command(const Diagnostic& usage_error, const Invocation& invocation) {
  return fail({usage_error}, invocation.wants_json);
}

ExitStatus run_command(const Show& show, const Invocation& /*unused*/) {
  print(show.text);
  return ExitStatus::success;
}

/// The service is a program of its own, since loading its libraries would slow every
/// request here.
ExitStatus run_command(const ExecService& service, const Invocation& /*unused*/) {
  std::vector<std::string> words = service.words;
  words.insert(
      words.begin(),
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("rtcheck-service").string());
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  execv(pointers.front(), pointers.data());
  throw InputError("cannot run `" + words.front() + "`: " + std::generic_category().message(errno),
                   "it must be beside rtcheck; `make` builds both");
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
    // Report the failure without allocating.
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
  rtcheck::cli::exit_when_gmp_lacks_memory();
  const std::span words(argv, static_cast<std::size_t>(argc));
  return static_cast<int>(rtcheck::cli::run_to_the_end(words.subspan(words.empty() ? 0 : 1)));
}
