#include "policy/check/misspelt_bans.hpp"

#include <fmt/core.h>

#include "policy/check/role_uses.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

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

/// Finds what a name may be a misspelling of. All searches together have a limit, so that a large
/// policy loads in linear time.
class Spelling {
 public:
  explicit Spelling(const engine::ValuePool& pool) : pool_(pool) {}

  [[nodiscard]] bool is_exhausted() const { return comparisons_left_ == 0; }

  /// Empty if no candidate is close.
  std::string nearest(Value name, std::ranges::range auto&& candidates) {
    const std::string_view text = pool_.text(name);
    NearName near(text);
    for (auto each = candidates.begin(); !is_exhausted() && each != candidates.end(); ++each) {
      --comparisons_left_;
      const std::string_view other = (*each).is_string() ? pool_.text(*each) : text;
      if (!differ_only_in_digits(text, other) && !is_derived_word(text, other) &&
          !is_derived_word(other, text)) {
        near.consider(other);
      }
    }
    return near.best();
  }

 private:
  const engine::ValuePool& pool_;
  std::size_t comparisons_left_ = 200'000;
};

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

/// The owners whose role of this name a rule reads. Null if it reads anyone's, or this owner's.
const std::set<Value>* other_owners_read(Role role, const RoleUses& uses) {
  const std::set<Value>& owners = uses.owners_read(role.name);
  return owners.empty() || owners.contains(Value::unbound()) || owners.contains(role.owner)
             ? nullptr
             : &owners;
}

class BanNameCheck {
 public:
  BanNameCheck(Policy& policy, Diagnostics& diagnostics)
      : policy_(policy),
        statements_(policy.statements),
        uses_(*policy.names->uses),
        diagnostics_(diagnostics),
        spelling_(policy.pool),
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
    std::set<Value> with_exclusions;
    for (const Statement& statement : statements_.general()) {
      for_each_formula(statement.body, [&](const Formula& formula) {
        if (is_exclusion(formula)) {
          with_exclusions.insert(statement.role);
        }
      });
    }
    std::map<Value, std::string> misspelt;
    for (auto& [name, role] : policy_.names->roles) {
      if (role.is_declared || uses_.is_read(name) || with_exclusions.contains(name)) {
        continue;
      }
      const auto is_no_part = [&, head = name](Value ban) { return !uses_.reads(head, ban); };
      std::string meant =
          spelling_.nearest(name, uses_.excluded_names() | std::views::filter(is_no_part));
      role.resembles_ban = !meant.empty();
      if (role.resembles_ban) {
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
    const std::set<Value>* owners = other_owners_read(head, uses_);
    if (const std::string meant = owners != nullptr ? spelling_.nearest(head.owner, *owners) : "";
        !meant.empty()) {
      excuse(meant);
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

  void check_body_owners(StatementId id) {
    const std::optional<PlainStatement> plain = statements_.plain(id);
    if (!plain) {
      for_each_excluded_role(statements_.general(id), policy_, [&](Role role, Span span) {
        if (is_unknown_owner(role)) {
          const std::string meant = owner_near(role);
          excuse(meant);
          report_empty_ban(role, span, meant, policy_, diagnostics_);
        }
      });
    } else if (const Role role{.owner = plain->principal, .name = plain->body_role};
               !role.name.is_unbound() && uses_.is_excluded(plain->role) &&
               is_unknown_owner(role)) {
      report_empty_ban(role, policy_.span_of(id, *policy_.sources), rule_owner_near(role.owner),
                       policy_, diagnostics_);
    }
  }

  std::string rule_owner_near(Value owner) {
    const auto exists = [&](Value other) { return mentions(other).exists; };
    return spelling_.nearest(owner, uses_.rule_owners() | std::views::filter(exists));
  }

  std::string owner_near(Role role) {
    std::string meant = rule_owner_near(role.owner);
    if (!meant.empty() || !NearName::is_worth_searching(scans_++)) {
      return meant;
    }
    const auto head = [&](StatementId id) { return head_of(id, statements_); };
    return spelling_.nearest(
        role.owner, statements_.ids() | std::views::transform(head) |
                        std::views::filter([&](Role other) { return other.name == role.name; }) |
                        std::views::transform([](Role other) { return other.owner; }));
  }

  Policy& policy_;
  const StatementList& statements_;
  const RoleUses& uses_;
  Diagnostics& diagnostics_;
  Spelling spelling_;
  /// By NameId.
  std::vector<Mentions> mentions_;
  std::set<Value> names_for_any_owner_;
  std::size_t scans_ = 0;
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
  Spelling spelling(policy.pool);
  for (const Statement& statement : statements) {
    for_each_excluded_role(statement, policy, [&](Role role, Span span) {
      if (!issuers.contains(role.owner) && !base.pool.find_string(policy.pool.text(role.owner))) {
        const std::string meant = spelling.nearest(role.owner, issuers);
        report_empty_ban(
            role, span,
            meant.empty() ? spelling.nearest(role.owner, base.names->uses->rule_owners()) : meant,
            policy, diagnostics);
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
  const auto is_new_and_near = [&](Value owner, const std::set<Value>* others) {
    constexpr std::ptrdiff_t max_compared = 1000;
    return others != nullptr && !policy.pool.find_string(pool.text(owner)) &&
           !Spelling(pool).nearest(owner, *others | std::views::take(max_compared)).empty();
  };
  return is_new_and_near(
             statement.owner,
             other_owners_read({.owner = statement.owner, .name = statement.role}, uses)) ||
         (!statement.body_role.is_unbound() &&
          is_new_and_near(statement.principal, &uses.rule_owners()));
}

}  // namespace rtcheck::policy
