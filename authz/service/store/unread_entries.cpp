#include "authz/service/store/unread_entries.hpp"

#include <fmt/format.h>

#include "authz/library/api/policy_internals.hpp"
#include "authz/service/store/entries.hpp"
#include "policy/check/near_owners.hpp"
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

/// The role names that serve only as bans, each with the types of owner for which it is read.
using BanTypes = std::map<engine::Value, std::set<std::string_view>>;

BanTypes ban_types(const policy::Policy& checked, const Policy& own) {
  const policy::Policy& files = PolicyInternals::decider_of(own).loaded().checked;
  const policy::RoleUses& uses = *files.names->uses;
  BanTypes bans;
  for (const engine::Value name : uses.excluded_names()) {
    const std::optional<engine::Value> here = checked.pool.find_string(files.pool.text(name));
    if (!here || !checked.names->uses->is_ban(*here)) {
      continue;
    }
    std::set<std::string_view>& types = bans[*here];
    for (const auto* owners : {&uses.owners_read(name), &uses.owner_types_read(name)}) {
      for (const engine::Value owner : *owners) {
        types.insert(owner.is_string() ? policy::type_prefix(files.pool.text(owner)) : "");
      }
    }
    // Owners without a type have nothing in common.
    types.erase("");
  }
  return bans;
}

bool is_ban_of_other_type(const Head& head, engine::Value name, const BanTypes& bans) {
  const auto types = bans.find(name);
  return types != bans.end() && head.owner &&
         !types->second.contains(policy::type_prefix(*head.owner));
}

std::string entry_at(StatementId id, const authz::LoadedPolicy& loaded) {
  const policy::Policy& checked = loaded.checked;
  if (const authz::LoadedCredential* credential = loaded.credentials.source_of(id);
      credential != nullptr) {
    return credential->source.token->compact;
  }
  if (std::optional<policy::PlainStatement> plain = checked.statements.plain(id)) {
    plain->quoting = {};
    return text_of(*plain, checked.pool);
  }
  return std::string(checked.sources->text(checked.statements.general(id).span));
}

/// Visits the statements that are in no policy file: those of the store, and of credentials.
void for_each_stored(const policy::Policy& checked, const BasePolicy& base, const auto& is_wanted,
                     const auto& visit) {
  const policy::StatementList& statements = checked.statements;
  for (const StatementId id : statements.ids()) {
    if (is_wanted(id) && statements.contains(id) &&
        (engine::index_of(id) >= statements.read_count() ||
         engine::index_of(checked.file_of(id)) >= base.sources.size())) {
      visit(id);
    }
  }
  for (std::size_t i = engine::index_of(policy::first_credential_statement);
       i < engine::index_of(statements.next_credential_statement()); ++i) {
    if (const auto id = engine::id_at<StatementId>(i); is_wanted(id)) {
      visit(id);
    }
  }
}

}  // namespace

void UnreadEntries::find(const Policy& policy, const BasePolicy& base, const Policy* earlier) {
  const authz::Decider& decider = PolicyInternals::decider_of(policy);
  const policy::Policy& checked = decider.loaded().checked;
  const std::set<engine::Value> unknown = unknown_names(checked, base);
  const BanTypes bans = ban_types(checked, base.policy);
  const auto is_unread = [&](StatementId id) {
    const Role role = head_of(id, checked.statements);
    return (earlier != nullptr || !lost_names_.empty() || unknown.contains(role.name) ||
            bans.contains(role.name)) &&
           !is_read(role, checked.pool, decider);
  };
  UnreadEntries found;
  for_each_stored(checked, base, is_unread, [&](StatementId id) {
    const Role role = head_of(id, checked.statements);
    const Head head{.owner = role.owner.is_string()
                                 ? std::optional<std::string>(checked.pool.text(role.owner))
                                 : std::nullopt,
                    .role = std::string(checked.pool.text(role.name))};
    const bool is_lost =
        (earlier != nullptr && is_read(head, *earlier)) ||
        (lost_names_.contains(head.role) && contains(entry_at(id, decider.loaded())));
    if (!is_lost && !unknown.contains(role.name) && !is_ban_of_other_type(head, role.name, bans)) {
      return;
    }
    found.entries_.try_emplace(
        entry_at(id, decider.loaded()),
        Unread{.role = head.role,
               .statement = id >= policy::first_credential_statement ? checked.cite(id) : ""});
    found.names_.insert(head.role);
    if (is_lost) {
      found.lost_names_.insert(head.role);
    }
  });
  *this = std::move(found);
}

void UnreadEntries::note_addition(std::string_view entry, const Policy& policy) {
  if (const std::optional<Head> head = names_.empty() ? std::nullopt : head_in(entry);
      head && names_.contains(head->role) && !is_read(*head, policy)) {
    entries_.emplace(entry, Unread{.role = head->role});
  }
}

void UnreadEntries::note_removal(std::string_view entry) {
  if (const auto found = entries_.find(entry); found != entries_.end()) {
    entries_.erase(found);
  }
}

std::vector<Diagnostic> UnreadEntries::warnings() const {
  constexpr std::size_t max_named = 10;
  constexpr std::size_t max_warnings = 50;
  std::map<std::string_view, std::vector<std::string_view>> by_name;
  for (const auto& [entry, unread] : entries_) {
    by_name[unread.role].push_back(unread.statement.empty() ? entry : unread.statement);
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
