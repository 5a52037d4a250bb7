#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"
#include "authz/library/explain/unknown_names.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

/// Who reads the roles of one name, other than by plain statements.
struct Readers {
  Readers(Value name, const policy::RoleIndex& index) {
    index.for_each_use(name, [&](const policy::Use& use) {
      owners.insert(named_owner(*use.membership, use.membership->path[use.step]));
    });
  }

  [[nodiscard]] bool has(Role role, const policy::RoleIndex& index) const {
    return owners.contains(role.owner) || owners.contains(Value::unbound()) ||
           index.is_included(role);
  }

  boost::unordered_flat_set<Value> owners;
};

/// A role with a rule or a condition of its own is likely to be what requests ask for.
bool only_lists_members(Role role, const policy::RoleIndex& index) {
  return index.parts_of(role).to_sets().size() == 0 &&
         std::ranges::none_of(index.written_for(role), [&](StatementId id) {
           const policy::Statement& statement = index.policy().statements.general(id);
           return reads_role(statement.body) ||
                  find_leaf(statement, policy::is_parameter) != nullptr;
         });
}

StatementId first_statement_of(Role role, const policy::RoleIndex& index) {
  StatementId first = engine::none<StatementId>;
  engine::Arcs parts = role.owner.is_string() ? index.parts_of(role) : engine::Arcs();
  while (const engine::Arc* part = parts.next()) {
    first = std::min(first, static_cast<StatementId>(part->origin));
  }
  const policy::RoleIndex::Statements general = index.written_for(role);
  return general.empty() ? first : std::min(first, general.front());
}

class UnusedRoles {
 public:
  explicit UnusedRoles(LintContext& context)
      : context_(context), audited_(context.audited), index_(audited_.index()) {
    std::vector<Value> entries;
    for (const auto& [name, role] : audited_.policy().names->roles) {
      if (!index_.readers_of(name).empty()) {
        read_names_.push_back(name);
      }
      if (std::ranges::any_of(context.options.entries,
                              [&, text = audited_.text(name)](const Selection& entry) {
                                return entry.has_name(text);
                              })) {
        entries.push_back(name);
      }
    }
    needed_ = index_.names_below(std::move(entries), [](const policy::NameLink&) { return true; });
  }

  void check(Value name) {
    const std::vector<Value> owners = index_.owners_of(name);
    const bool has_entries = !context_.options.entries.empty();
    const auto only_lists = [&](Value owner) { return only_lists_members({owner, name}, index_); };
    const bool has_rule = !index_.written_for({.owner = {}, .name = name}).empty();
    if (has_entries ? !needed_.contains(name)
                    : index_.readers_of(name).empty() && !read_names_.empty() && !has_rule &&
                          std::ranges::all_of(owners, only_lists)) {
      report_name(name, owners);
      return;
    }
    if (index_.readers_of(name).empty()) {
      return;
    }
    const Readers readers(name, index_);
    for (const Value owner : owners) {
      audited_.budget().spend(1);
      if (const Role role{.owner = owner, .name = name};
          !readers.has(role, index_) && (has_entries || only_lists(owner)) &&
          !any_has(context_.options.entries, audited_.text(owner), audited_.text(name))) {
        report(first_statement_of(role, index_), authz::text_of(role, audited_.pool()), name,
               near(owner, owners));
      }
    }
  }

 private:
  engine::NearName near(Value name, engine::Values others) {
    engine::NearName nearest(audited_.text(name));
    for (const Value other :
         engine::NearName::is_worth_searching(hints_++) ? others : others.first(0)) {
      nearest.consider(audited_.text(other));
    }
    return nearest;
  }

  void report_name(Value name, engine::Values owners) {
    StatementId first = first_statement_of({.owner = {}, .name = name}, index_);
    for (const Value owner : owners) {
      first = std::min(first, first_statement_of({.owner = owner, .name = name}, index_));
    }
    if (first != engine::none<StatementId>) {
      report(first, policy::name_text(audited_.text(name)), name, near(name, read_names_));
    }
  }

  void report(StatementId id, const std::string& role, Value name, const engine::NearName& meant) {
    context_.report(
        Rule::unused_role, context_.span_of(id),
        fmt::format("{} reads the role `{}`",
                    context_.options.entries.empty() ? "no statement" : "no entry", role),
        meant.hint_or(fmt::format("if requests ask for it, declare it with `role {}`",
                                  policy::name_text(audited_.text(name)))));
  }

  LintContext& context_;
  AuditedPolicy& audited_;
  const policy::RoleIndex& index_;
  std::vector<Value> read_names_;
  std::set<Value> needed_;
  std::size_t hints_ = 0;
};

}  // namespace

// Loading has warned of role names that no owner defines. This finds roles whose name is defined,
// but not for that owner.
void find_undefined_roles(LintContext& context) {
  const AuditedPolicy& audited = context.audited;
  const policy::Policy& checked = audited.policy();
  const std::set<Value> signers = checked.keys->signers();
  boost::unordered_flat_set<Role> seen;
  std::size_t hints = 0;
  const auto check = [&](Role role, const auto& span) {
    const policy::RoleName& name = checked.names->roles.at(role.name);
    if (role.owner.is_unbound() || !name.is_known || name.is_declared ||
        audited.index().is_defined(role, audited.pool()) || signers.contains(role.owner) ||
        policy::is_key_name(audited.text(role.owner)) || !seen.insert(role).second) {
      return;
    }
    Diagnostic slip = authz::undefined_role(role, audited.index(), audited.pool(),
                                            engine::NearName::is_worth_searching(hints++));
    context.report(Rule::undefined_role, span(), std::move(slip.message), std::move(slip.hint));
  };
  for (const StatementId id : checked.statements.ids()) {
    audited.budget().spend(1);
    if (const std::optional<policy::PlainStatement> plain = checked.statements.plain(id); !plain) {
      for_each_membership(checked.statements.general(id).body,
                          [&](const policy::Formula& role, bool) {
                            check({.owner = role.operands[1].value, .name = role.path[0].role},
                                  [&] { return role.span; });
                          });
    } else if (!plain->body_role.is_unbound()) {
      check({.owner = plain->principal, .name = plain->body_role},
            [&] { return context.span_of(id); });
    }
  }
}

void find_unused_roles(LintContext& context) {
  UnusedRoles roles(context);
  for (const auto& [name, role] : context.policy().names->roles) {
    if (!role.is_declared) {
      roles.check(name);
    }
  }
}

}  // namespace rtcheck::audit
