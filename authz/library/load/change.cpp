#include "authz/library/load/change.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/text/source_line.hpp"
#include "policy/check/misspelt_bans.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/load/write_policy.hpp"

namespace rtcheck::authz {
namespace {

using engine::Value;
using policy::StatementId;

/// How many changes may accumulate before the policy is rebuilt. Each change copies the earlier
/// ones, and a rebuild costs in proportion to the statements. The total is least near this many.
std::size_t max_changes(std::size_t statements) {
  return 64 + static_cast<std::size_t>(8 * std::sqrt(static_cast<double>(statements)));
}

std::optional<engine::Edge> edge_in(const LoadedPolicy& loaded,
                                    const policy::PlainStatement& statement) {
  const policy::RoleRelations& roles = *loaded.compiled.roles;
  if (roles.find(statement.role) == nullptr ||
      (!statement.body_role.is_unbound() && roles.find(statement.body_role) == nullptr)) {
    return std::nullopt;
  }
  return edge_of(statement, engine::none<StatementId>, roles);
}

std::vector<engine::Edge> copies_in(const LoadedPolicy& loaded,
                                    const policy::PlainStatement& statement) {
  std::vector<engine::Edge> copies;
  if (std::optional<engine::Edge> edge = edge_in(loaded, statement)) {
    engine::Arcs arcs = loaded.compiled.program.edges().parts_of(edge->set).to(edge->part);
    while (const engine::Arc* arc = arcs.next()) {
      edge->origin = arc->origin;
      copies.push_back(*edge);
    }
  }
  return copies;
}

policy::PlainStatement interned(const PlainStatement& names, const policy::Policy& checked,
                                engine::ValuePool& pool) {
  return {.owner = checked.canonical(pool.string(names.owner)),
          .role = pool.string(names.role),
          .principal = checked.canonical(pool.string(names.member)),
          .body_role = names.member_role ? pool.string(*names.member_role) : Value::unbound()};
}

class Editor {
 public:
  Editor(const LoadedPolicy& original, std::size_t count)
      : original_(original),
        edited_(std::make_unique<LoadedPolicy>(original)),
        needs_reading_(original.compiled.program.change_count() + count >
                       max_changes(original.checked.statements.size())) {}

  void remove(const PlainStatement& names) {
    const std::optional<policy::PlainStatement> statement = intern(names);
    if (!statement) {
      return;
    }
    const std::vector<engine::Edge> copies = copies_in(original_, *statement);
    if (copies.empty()) {
      errors_.push_back(
          {.message = fmt::format("cannot remove `{}`: the policy has no such statement",
                                  engine::on_one_line(text_of(*statement, checked().pool))),
           .hint = "check the names; a statement with a condition, an attribute or several terms "
                   "changes only in its file"});
    }
    for (const engine::Edge& edge : copies) {
      if (const auto id = static_cast<StatementId>(edge.origin); statements().contains(id)) {
        statements().remove(id);
        shrunk_roles_.push_back(statement->role);
        if (!needs_reading_) {
          edited_->compiled.program.remove_edge(edge);
        }
      }
    }
  }

  void add(const PlainStatement& names) {
    const std::optional<policy::PlainStatement> statement = intern(names);
    if (!statement || std::ranges::any_of(copies_in(*edited_, *statement), [&](const auto& edge) {
          return statements().contains(static_cast<StatementId>(edge.origin));
        })) {
      return;
    }
    const StatementId id = statements().append(*statement);
    needs_reading_ = needs_reading_ || !can_add_in_place(*statement);
    if (!needs_reading_) {
      edited_->compiled.program.add_edge(edge_of(*statement, id, *edited_->compiled.roles));
    }
  }

  Changed finish() && {
    if (!errors_.empty()) {
      return {.diagnostics = std::move(errors_)};
    }
    if (!needs_reading_ && std::ranges::none_of(shrunk_roles_, [&](Value role) {
          return statements().definitions_of(role) == 0 &&
                 !checked().names->roles.at(role).is_declared;
        })) {
      return {.policy = std::move(edited_)};
    }
    PolicyFiles files;
    for (auto& [name, text] : write_policy(checked())) {
      files.sources.push_back({.name = std::move(name), .text = std::move(text)});
    }
    Changed read{.diagnostics = std::vector<Diagnostic>()};
    if (const auto loaded = load_policy(std::move(files), *read.diagnostics)) {
      read.policy = with_audience(*loaded, original_.credentials.audience);
    }
    return read;
  }

 private:
  [[nodiscard]] const policy::Policy& checked() const { return edited_->checked; }
  policy::StatementList& statements() { return edited_->checked.statements; }

  /// Nullopt after an error.
  std::optional<policy::PlainStatement> intern(const PlainStatement& names) {
    if (!std::ranges::all_of(
            std::array{names.owner, names.role, names.member, names.member_role.value_or("")},
            engine::is_valid_utf8)) {
      errors_.push_back({.message = "a name in the change is not UTF-8",
                         .hint = "convert it; names compare byte for byte"});
      return std::nullopt;
    }
    return interned(names, checked(), edited_->checked.pool);
  }

  /// Whether the statement leaves the rules, their strata and the checks of names as they are.
  [[nodiscard]] bool can_add_in_place(const policy::PlainStatement& statement) const {
    const std::optional<engine::Edge> edge = edge_in(original_, statement);
    return edge && checked().names->roles.at(statement.role).is_known &&
           original_.compiled.program.clause_of(*edge).rule != nullptr &&
           !(edge->part.is_set() && checked().names->risks_undefined_exclusion) &&
           !may_misspell_owner(statement, checked().pool, original_.checked);
  }

  const LoadedPolicy& original_;
  std::unique_ptr<LoadedPolicy> edited_;
  /// The policy must be rebuilt from text, so the program is no longer kept in step with the
  /// statements.
  bool needs_reading_;
  std::vector<Value> shrunk_roles_;
  std::vector<Diagnostic> errors_;
};

}  // namespace

bool has_statement(const LoadedPolicy& loaded, const PlainStatement& statement) {
  engine::ValuePool pool(&loaded.checked.pool);
  return !copies_in(loaded, interned(statement, loaded.checked, pool)).empty();
}

Changed apply_change(const LoadedPolicy& original, const Change& change) {
  Editor editor(original, change.add.size() + change.remove.size());
  for (const PlainStatement& statement : change.remove) {
    editor.remove(statement);
  }
  for (const PlainStatement& statement : change.add) {
    editor.add(statement);
  }
  return std::move(editor).finish();
}

}  // namespace rtcheck::authz
