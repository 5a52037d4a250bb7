#include "policy/check/misspelt_bans.hpp"

#include <fmt/core.h>

#include "policy/check/near_owners.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

constexpr std::size_t max_owner_comparisons = 4'000'000;
/// Anyone may present a credential.
constexpr std::size_t max_owner_comparisons_for_credentials = 20'000;

/// `team1` and `team2` are two of a series.
bool differ_only_in_digits(std::string_view left, std::string_view right) {
  const auto is_no_digit = [](char c) { return c < '0' || c > '9'; };
  return std::ranges::equal(left | std::views::filter(is_no_digit),
                            right | std::views::filter(is_no_digit));
}

/// `unblocked` is no slip for `blocked`, nor is `approve` for `approver`.
bool is_derived_word(std::string_view word, std::string_view stem) {
  if (word.starts_with(stem)) {
    const std::string_view ending = word.substr(stem.size());
    return ending == "r" || ending == "er" || ending == "or";
  }
  return word.starts_with("un") && word.substr(2) == stem;
}

/// The excluded role name that an unread one may be a misspelling of; empty if there is none.
std::string ban_near(Value name, bool reads_roles, const Policy& policy) {
  const RoleUses& uses = *policy.names->uses;
  const std::string_view text = policy.pool.text(name);
  NearName near(text);
  for (const Value ban : uses.excluded_names()) {
    const std::string_view other = policy.pool.text(ban);
    // `org.suspend <- org.admin` is the right to make someone `suspended`.
    const bool is_verb = reads_roles && other.starts_with(text) && other.ends_with("ed");
    if (!is_verb && !uses.reads(name, ban) && !differ_only_in_digits(text, other) &&
        !is_derived_word(text, other) && !is_derived_word(other, text)) {
      near.consider(other);
    }
  }
  return near.best();
}

std::string role_text(Role role, const Policy& policy) {
  return principal_text(policy.pool.text(role.owner)) + '.' +
         name_text(policy.pool.text(role.name));
}

void report_empty_ban(Role role, Span span, std::string_view meant, const Policy& policy,
                      Diagnostics& diagnostics) {
  if (!meant.empty()) {
    diagnostics.warning(span,
                        fmt::format("no statement defines `{}`, and an exclusion depends on it",
                                    role_text(role, policy)),
                        fmt::format("did you mean `{}`?", principal_text(meant)), "undefined-role");
  }
}

/// Visits the roles with a named owner that an exclusion depends on.
void for_each_excluded_role(const Statement& statement, const Policy& policy, const auto& visit) {
  for_each_formula_with_negation(
      statement.body,
      [&](const Formula& formula, bool is_negated) {
        if (is_negated && !formula.path.empty() && formula.operands[1].value.is_string() &&
            !is_key_name(policy.pool.text(formula.operands[1].value))) {
          visit(Role{.owner = formula.operands[1].value, .name = formula.path[0].role},
                formula.span);
        }
      },
      policy.names->uses->is_excluded(statement.role));
}

class BanNameCheck {
 public:
  BanNameCheck(Policy& policy, Diagnostics& diagnostics)
      : policy_(policy),
        statements_(policy.statements),
        uses_(*policy.names->uses),
        diagnostics_(diagnostics),
        near_owners_(policy, policy.pool, max_owner_comparisons),
        mentions_(policy.pool.string_count()) {}

  void run() {
    std::map<Value, std::string> misspelt = misspelt_role_names();
    note_mentions();
    for (const StatementId id : statements_.ids()) {
      const Role head = head_of(id, statements_);
      if (const auto slip = misspelt.extract(head.name)) {
        report_unread(id, name_text(policy_.pool.text(head.name)), name_text(slip.mapped()));
      }
      if (head.owner.is_string() && !mentions(head.owner).is_outside_ban_heads &&
          !std::exchange(mentions(head.owner).is_checked, true)) {
        check_head_owner(id, head);
      }
      check_body_owners(id);
    }
  }

 private:
  struct Mentions {
    /// It owns a statement, is a member, or has a key.
    bool exists = false;
    bool is_outside_ban_heads = false;
    bool is_checked = false;
  };

  Mentions& mentions(Value name) { return mentions_[index_of(name.name())]; }

  void note(Value name, bool exists, bool is_outside_ban_heads) {
    if (name.is_string()) {
      mentions(name).exists |= exists;
      mentions(name).is_outside_ban_heads |= is_outside_ban_heads;
    }
  }

  void note_mentions() {
    for (const StatementId id : statements_.ids()) {
      const Role head = head_of(id, statements_);
      note(head.owner, true, !uses_.is_excluded(head.name));
      if (head.owner.is_unbound()) {
        names_for_any_owner_.insert(head.name);
      }
      if (const std::optional<PlainStatement> plain = statements_.plain(id)) {
        note(plain->principal, plain->body_role.is_unbound(), true);
        continue;
      }
      for_each_formula(statements_.general(id).body, [&](const Formula& formula) {
        for (const Expression& operand : formula.operands) {
          note(operand.value, formula.path.empty(), true);
        }
      });
    }
    for (const Value signer : std::views::values(policy_.keys->names)) {
      note(signer, true, true);
    }
  }

  /// Each with the name that it is close to.
  std::map<Value, std::string> misspelt_role_names() {
    // A rule for every owner, or one with an exclusion, is a permission and no ban.
    std::set<Value> permissions;
    std::set<Value> reading_roles;
    for (const Statement& statement : statements_.general()) {
      for_each_formula(statement.body, [&](const Formula& formula) {
        if (is_exclusion(formula) || statement.owner.value.is_unbound()) {
          permissions.insert(statement.role);
        } else if (!formula.path.empty()) {
          reading_roles.insert(statement.role);
        }
      });
    }
    for (const StatementList::Form& form : statements_.forms()) {
      if (!form.body_role.is_unbound()) {
        reading_roles.insert(form.role);
      }
    }
    constexpr std::size_t max_comparisons = 200'000;
    std::size_t searches_left = 1 + (max_comparisons / uses_.excluded_names().size());
    std::map<Value, std::string> misspelt;
    for (auto& [name, role] : policy_.names->roles) {
      if (searches_left == 0 || role.is_declared || uses_.is_read(name) ||
          permissions.contains(name)) {
        continue;
      }
      --searches_left;
      if (std::string meant = ban_near(name, reading_roles.contains(name), policy_);
          !meant.empty()) {
        role.misspelt_for.emplace();
        misspelt.emplace(name, std::move(meant));
      }
    }
    return misspelt;
  }

  void report_unread(StatementId id, const std::string& written, const std::string& meant) {
    diagnostics_.warning(
        policy_.span_of(id, *policy_.sources),
        fmt::format("no statement reads `{}`, but an exclusion depends on `{}`", written, meant),
        fmt::format("correct it; if requests ask for this role, declare it with `role {}`",
                    name_text(policy_.pool.text(head_of(id, statements_).name))),
        "unused-role");
  }

  /// Of two names that are each used once, only the first is taken for the slip.
  void excuse(const std::string& meant) {
    if (const std::optional<Value> name = policy_.pool.find_string(meant)) {
      mentions(*name).is_checked = true;
    }
  }

  void check_head_owner(StatementId id, Role head) {
    const std::string_view owner = policy_.pool.text(head.owner);
    if (const std::string meant =
            is_misspelt_ban(owner, head.name, policy_) ? "" : near_owners_.for_head(head);
        !meant.empty()) {
      excuse(meant);
      const bool is_other_type =
          !type_prefix(owner).empty() && type_prefix(owner) != type_prefix(meant);
      policy_.names->roles.at(head.name).misspelt_for.emplace(is_other_type ? type_prefix(owner)
                                                                            : owner);
      diagnostics_.warning(
          policy_.span_of(id, *policy_.sources),
          fmt::format("no statement reads `{}`, but an exclusion depends on `{}.{}`",
                      role_text(head, policy_), principal_text(meant),
                      name_text(policy_.pool.text(head.name))),
          fmt::format("did you mean `{}`?", principal_text(meant)), "unused-role");
    }
  }

  bool is_unknown_owner(Role role) {
    return !mentions(role.owner).exists && !names_for_any_owner_.contains(role.name) &&
           !std::exchange(mentions(role.owner).is_checked, true);
  }

  void check_read_owner(Role role, bool scans_heads, const auto& span) {
    if (!is_unknown_owner(role)) {
      return;
    }
    const std::string meant = near_owners_.for_reader(role, scans_heads);
    // Two roles that are both empty say nothing of each other.
    if (const auto known = policy_.pool.find_string(meant);
        known && !meant.empty() && mentions(*known).exists) {
      excuse(meant);
      report_empty_ban(role, span(), meant, policy_, diagnostics_);
    }
  }

  void check_body_owners(StatementId id) {
    const std::optional<PlainStatement> plain = statements_.plain(id);
    if (!plain) {
      for_each_excluded_role(statements_.general(id), policy_, [&](Role role, Span span) {
        check_read_owner(role, true, [&] { return span; });
      });
    } else if (!plain->body_role.is_unbound() && uses_.is_excluded(plain->role)) {
      check_read_owner({.owner = plain->principal, .name = plain->body_role},
                       uses_.is_ban(plain->role),
                       [&] { return policy_.span_of(id, *policy_.sources); });
    }
  }

  Policy& policy_;
  const StatementList& statements_;
  const RoleUses& uses_;
  Diagnostics& diagnostics_;
  NearOwners near_owners_;
  /// By NameId.
  std::vector<Mentions> mentions_;
  std::set<Value> names_for_any_owner_;
};

}  // namespace

void check_ban_names(Policy& policy, Diagnostics& diagnostics) {
  if (!policy.names->uses->excluded_names().empty()) {
    BanNameCheck(policy, diagnostics).run();
  }
}

void check_ban_owners(std::span<const Statement> statements, const Policy& policy,
                      const Policy& base, Diagnostics& diagnostics) {
  if (policy.names->uses->excluded_names().empty()) {
    return;
  }
  std::set<Value> issuers;
  for (const Statement& statement : statements) {
    issuers.insert(statement.owner.value);
  }
  NearOwners near(base, policy.pool, max_owner_comparisons_for_credentials);
  for (const Statement& statement : statements) {
    for_each_excluded_role(statement, policy, [&](Role role, Span span) {
      if (!issuers.contains(role.owner) && !base.pool.find_string(policy.pool.text(role.owner))) {
        const std::string meant = near.among(role.owner, issuers);
        report_empty_ban(role, span, meant.empty() ? near.for_reader(role, true) : meant, policy,
                         diagnostics);
      }
    });
  }
}

bool may_misspell_owner(const PlainStatement& statement, const engine::ValuePool& pool,
                        const Policy& policy) {
  const RoleUses& uses = *policy.names->uses;
  if (!uses.is_excluded(statement.role)) {
    return false;
  }
  const auto is_new = [&](Value owner) { return !policy.pool.find_string(pool.text(owner)); };
  NearOwners near(policy, pool, max_owner_comparisons);
  return (is_new(statement.owner) &&
          !is_misspelt_ban(pool.text(statement.owner), statement.role, policy) &&
          !near.for_head({.owner = statement.owner, .name = statement.role}).empty()) ||
         (!statement.body_role.is_unbound() && is_new(statement.principal) &&
          !near.for_reader({.owner = statement.principal, .name = statement.body_role},
                           uses.is_ban(statement.role))
               .empty());
}

bool is_misspelt_ban(std::string_view owner, Value name, const Policy& policy) {
  const auto role = policy.names->roles.find(name);
  return role != policy.names->roles.end() &&
         std::ranges::any_of(
             std::array{std::string_view(), type_prefix(owner), owner},
             [&](std::string_view key) { return role->second.misspelt_for.contains(key); });
}

}  // namespace rtcheck::policy
