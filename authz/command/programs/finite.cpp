#include <fmt/format.h>

#include <algorithm>

#include "authz/command/programs/commands.hpp"
#include "authz/command/programs/input.hpp"
#include "authz/command/programs/output.hpp"
#include "authz/command/shared/progress.hpp"

namespace rtcheck::cli {
namespace {

struct Column {
  std::string name;
  /// The columns that, once fixed, leave this column finitely many values.
  std::optional<std::vector<std::string>> determinants{};

  [[nodiscard]] bool is_finite() const { return determinants && determinants->empty(); }
};

void analyze(const ProgramInput& input, const Finite& finite, const engine::Allowance& allowance,
             std::vector<Column>& columns) {
  const engine::RelationId relation = input.relation_named(finite.relation);
  engine::Context context(&input.module.pool);
  context.budget = engine::Budget(allowance);
  engine::Finiteness finiteness(input.module.program, {&relation, 1}, finite.analysis, context);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (const auto needed = finiteness.determinants(relation, column)) {
      const auto names =
          *needed | std::views::transform([&](std::size_t i) { return columns[i].name; });
      columns[column].determinants.emplace(names.begin(), names.end());
    }
  }
}

void write_columns(authz::JsonWriter& writer, const std::vector<Column>& columns) {
  writer.array(columns, [&](const Column& column) {
    writer.object([&] {
      writer.field("name", column.name);
      writer.field("finite", column.is_finite());
      writer.field_if_any("finite_given", column.determinants.value_or(std::vector<std::string>()));
    });
  });
}

}  // namespace

ExitStatus run_command(const Finite& finite, const Invocation& invocation) {
  const ProgramInput input(invocation);
  std::vector<Column> columns;
  for (const std::string& name :
       input.module.signatures[input.relation_named(finite.relation)].columns) {
    columns.push_back({.name = name});
  }
  std::optional<engine::Inconclusive> inconclusive;
  try {
    analyze(input, finite, Progress(invocation.options).settings().allowance, columns);
  } catch (const engine::Interrupted& interrupted) {
    inconclusive = {.cause = unknown_cause_of(interrupted.cause())};
  }
  const bool is_finite = std::ranges::all_of(columns, &Column::is_finite);
  const std::string_view verdict = is_finite ? "finite" : "unproven";
  const ExitStatus status = is_finite ? ExitStatus::success : ExitStatus::unknown;
  if (invocation.wants_json) {
    input.print_json([&](authz::JsonWriter& writer) {
      writer.field("verdict", verdict);
      writer.field_if_any("cause", inconclusive ? cause_of(*inconclusive) : "");
      writer.field("columns", [&] { write_columns(writer, columns); });
    });
    return status;
  }
  print_verdict(verdict, status);
  for (const auto& column : columns) {
    const auto given = column.determinants.value_or(std::vector<std::string>());
    print(fmt::format("  {}: {}{}{}\n", column.name, column.is_finite() ? "finite" : "unproven",
                      given.empty() ? "" : ", but finite for each value of ",
                      fmt::join(given, " and ")));
  }
  print(inconclusive ? inconclusive_text(*inconclusive, invocation.options) + '\n' : "");
  return status;
}

}  // namespace rtcheck::cli
