#pragma once

#include <exception>
#include <string>
#include <vector>

#include "authz/cli/arguments.hpp"
#include "authz/json/json_writer.hpp"
#include "engine/read/module_reader.hpp"

namespace rtcheck::cli {

/// Ends a command on programs with exit status 2.
struct InputError : std::exception {
  explicit InputError(std::vector<Diagnostic> found) : diagnostics(std::move(found)) {}
  InputError(std::string message, std::string hint)
      : diagnostics{{.message = std::move(message), .hint = std::move(hint)}} {}

  std::vector<Diagnostic> diagnostics;
};

/// The programs that a command names, with its queries on the first.
struct ProgramInput {
  /// Prints the warnings, or throws the errors.
  explicit ProgramInput(const Invocation& invocation, const Verify* verify = nullptr);

  /// Throws if no file has it. It is `none` where only another file does.
  [[nodiscard]] engine::RelationId relation_named(const std::string& name,
                                                  std::size_t file = 0) const;
  [[nodiscard]] const std::string& name_of(engine::RelationId relation) const {
    return module.program.relations()[relation].name;
  }
  /// Prints one line of JSON with these fields, and the warnings.
  void print_json(const std::function<void(authz::JsonWriter&)>& write_fields) const;

  engine::Module module;
  std::vector<engine::Unit> units;
  engine::QueryRelations queries;
  std::vector<Diagnostic> warnings;
};

}  // namespace rtcheck::cli
