#include "authz/service/store/unread_entries.hpp"

#include <fmt/format.h>

#include "authz/library/api/policy_internals.hpp"
#include "authz/service/store/entries.hpp"
#include "policy/check/role_uses.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::store {
namespace {

using policy::Role, policy::StatementId;

bool is_read(Role role, const engine::ValuePool& pool, const authz::Decider& decider) {
  return decider.loaded().checked.names->uses->rule_reads(role, pool) ||
         (role.owner.is_string() && decider.index().is_included(role));
}

bool is_read(const Head& head, const Policy& policy) {
  const authz::Decider& decider = PolicyInternals::decider_of(policy);
  const policy::Policy& checked = decider.loaded().checked;
  const std::optional<engine::Value> name = checked.pool.find_string(head.role);
  engine::ValuePool pool(&checked.pool);
  return name && is_read({.owner = head.owner ? checked.canonical(pool.string(*head.owner))
                                              : engine::Value(),
                          .name = *name},
                         pool, decider);
}

/// The role names that no statement reads, and that the files do not mention.
std::set<engine::Value> unknown_names(const policy::Policy& checked, const BasePolicy& base) {
  const policy::Policy& files = PolicyInternals::decider_of(base.policy).loaded().checked;
  const policy::RoleUses& uses = *checked.names->uses;
  std::set<engine::Value> names;
  bool has_exclusion = false;
  for (const auto& [name, role] : checked.names->roles) {
    has_exclusion |= uses.is_excluded(name);
    const std::optional<engine::Value> in_files = files.pool.find_string(checked.pool.text(name));
    if (!role.is_declared && !uses.is_read(name) &&
        !(in_files && files.names->roles.contains(*in_files))) {
      names.insert(name);
    }
  }
  return has_exclusion ? names : std::set<engine::Value>();
}

std::string entry_at(StatementId id, const policy::Policy& checked) {
  if (std::optional<policy::PlainStatement> plain = checked.statements.plain(id)) {
    plain->quoting = {};
    return text_of(*plain, checked.pool);
  }
  return std::string(checked.sources->text(checked.statements.general(id).span));
}

}  // namespace

void UnreadEntries::find(const Policy& policy, const BasePolicy& base, const Policy* earlier) {
  const authz::Decider& decider = PolicyInternals::decider_of(policy);
  const policy::Policy& checked = decider.loaded().checked;
  const std::set<engine::Value> unknown = unknown_names(checked, base);
  UnreadEntries found;
  for (const StatementId id : checked.statements.ids()) {
    const Role role = head_of(id, checked.statements);
    const std::string_view name = checked.pool.text(role.name);
    const bool is_suspect = unknown.contains(role.name) || earlier != nullptr || !names_.empty();
    const auto is_stored = [&] {
      return checked.statements.contains(id) &&
             (engine::index_of(id) >= checked.statements.read_count() ||
              engine::index_of(checked.file_of(id)) >= base.sources.size());
    };
    if (!is_suspect || !is_stored() || is_read(role, checked.pool, decider)) {
      continue;
    }
    const Head head{.owner = role.owner.is_string()
                                 ? std::optional<std::string>(checked.pool.text(role.owner))
                                 : std::nullopt,
                    .role = std::string(name)};
    if (unknown.contains(role.name) || (earlier != nullptr && is_read(head, *earlier)) ||
        (lost_names_.contains(head.role) && contains(entry_at(id, checked)))) {
      found.roles_.emplace(entry_at(id, checked), name);
      found.names_.emplace(name);
      if (!unknown.contains(role.name)) {
        found.lost_names_.emplace(name);
      }
    }
  }
  *this = std::move(found);
}

void UnreadEntries::note_addition(std::string_view entry, const Policy& policy) {
  if (const std::optional<Head> head = names_.empty() ? std::nullopt : head_in(entry);
      head && names_.contains(head->role) && !is_read(*head, policy)) {
    roles_.emplace(entry, head->role);
  }
}

void UnreadEntries::note_removal(std::string_view entry) {
  if (const auto found = roles_.find(entry); found != roles_.end()) {
    roles_.erase(found);
  }
}

std::vector<Diagnostic> UnreadEntries::warnings() const {
  constexpr std::size_t max_named = 10;
  constexpr std::size_t max_warnings = 50;
  std::map<std::string_view, std::vector<std::string_view>> by_name;
  for (const auto& [entry, name] : roles_) {
    by_name[name].push_back(entry);
  }
  std::vector<Diagnostic> all;
  for (const auto& [name, entries] : by_name | std::views::take(max_warnings)) {
    std::string named;
    for (const std::string_view entry : entries | std::views::take(max_named)) {
      named += fmt::format("{}`{}`", named.empty() ? "" : ", ", engine::on_one_line(entry));
    }
    if (entries.size() > max_named) {
      named += fmt::format(" and {} more", entries.size() - max_named);
    }
    all.push_back(
        {.severity = Severity::warning,
         .message = fmt::format("nothing reads these stored entries of `{}`: {}",
                                policy::name_text(name), named),
         .hint = fmt::format("if the role was renamed, they no longer grant or ban: write them "
                             "under the new name. If requests ask for it, declare `role {}`",
                             policy::name_text(name))});
  }
  return all;
}

}  // namespace rtcheck::store
