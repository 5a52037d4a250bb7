#include "authz/command/compile.hpp"

#include <algorithm>

#include "authz/command/programs/input.hpp"
#include "authz/library/json/answer_json.hpp"
#include "engine/datalog/printer.hpp"
#include "policy/compile/compiler.hpp"

namespace rtcheck::cli {
namespace {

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

}  // namespace

ExitStatus run_command(Compile /*unused*/, const Invocation& invocation) {
  const bool is_program =
      invocation.notation || std::ranges::any_of(invocation.files, [](const std::string& path) {
        std::error_code ignored;
        return engine::notation_of(path) && !std::filesystem::is_directory(path, ignored);
      });
  return is_program ? compile_program(invocation) : compile_policy(invocation);
}

}  // namespace rtcheck::cli
