#pragma once

#include <string>
#include <vector>

#include "authz/command/shared/input.hpp"
#include "authz/command/shared/invocation.hpp"
#include "authz/support/json/json_writer.hpp"
#include "engine/verifier/read/module_reader.hpp"

namespace rtcheck::cli {

/// The programs that a command names, with its queries on the first.
struct ProgramInput {
  /// Prints the warnings, or throws the errors.
  explicit ProgramInput(const Invocation& invocation, const Verify* verify = nullptr);

  /// Throws if no file has the relation. Returns `none` if only a file other than `file` has it.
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
