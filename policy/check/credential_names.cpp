#include "policy/check/credential_names.hpp"

#include <fmt/core.h>

#include "policy/check/withheld_bans.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

/// The checks of one credential.
class ExclusionCheck {
 public:
  ExclusionCheck(std::span<const Statement> statements, const Policy& policy,
                 const std::set<Value>& excluded_roles, Diagnostics& diagnostics)
      : policy_(policy), excluded_roles_(excluded_roles), diagnostics_(diagnostics) {
    for (const Statement& statement : statements) {
      std::set<Value>& attributes = defined_[statement.role];
      for (const Attribute& attribute : statement.attributes) {
        attributes.insert(attribute.name);
      }
    }
  }

  void check(const Statement& statement) {
    const bool is_excluded = excluded_roles_.contains(statement.role);
    for_each_formula(statement.body, [&](const Formula& formula) {
      if (is_excluded ? &formula == &statement.body : is_exclusion(formula)) {
        for_each_step(formula, [&](const Step& step) { check_use(step); });
      }
    });
    if (is_excluded) {
      check_attributes(statement);
    } else if (role(statement.role).is_from_credential) {
      check_spelling(statement);
    }
  }

 private:
  [[nodiscard]] const RoleName& role(Value name) const { return policy_.names->roles.at(name); }
  [[nodiscard]] std::string text(Value name) const { return name_text(policy_.pool.text(name)); }

  void warn(Value name, Span span, std::string message, std::string hint) {
    if (warned_.insert(name).second) {
      diagnostics_.warning(span, std::move(message), std::move(hint));
    }
  }

  void report_undefined(Value name, Span span) {
    diagnostics_.error(
        span,
        fmt::format("neither the policy nor this credential defines the role `{}`, and an "
                    "exclusion depends on it",
                    text(name)),
        fmt::format("if it may be empty, the policy must declare it with `role {}`", text(name)));
  }

  void check_use(const Step& step) {
    const auto own = defined_.find(step.role);
    if (!role(step.role).is_known && own == defined_.end()) {
      report_undefined(step.role, step.span);
      return;
    }
    if (own == defined_.end() && policy_.statements.definitions_of(step.role) == 0) {
      warn(step.role, step.span,
           fmt::format("an exclusion depends on `{}`, which only other credentials can define",
                       text(step.role)),
           std::string(withheld_ban_hint));
    }
    for (const Argument& argument : step.arguments) {
      if (!role(step.role).attributes.at(argument.name) &&
          (own == defined_.end() || !own->second.contains(argument.name))) {
        diagnostics_.error(
            argument.span,
            fmt::format("neither the policy nor this credential sets the attribute `{}` of `{}`, "
                        "and an exclusion depends on it",
                        text(argument.name), text(step.role)),
            fmt::format("if it may be unset, the policy must declare it with `role {}({})`",
                        text(step.role), text(argument.name)));
      }
    }
    if (!role(step.role).is_from_credential && !std::exchange(has_read_policy_, true)) {
      check_policy_names(step.span);
    }
  }

  /// An undefined name that was only a warning in the policy is an error if an exclusion now
  /// depends on it.
  void check_policy_names(Span span) {
    for (const Value name : excluded_roles_) {
      if (!role(name).is_from_credential && !role(name).is_known && !defined_.contains(name)) {
        report_undefined(name, span);
      }
    }
  }

  void check_spelling(const Statement& statement) {
    if (excluded_roles_.empty() || !spelled_.insert(statement.role).second) {
      return;
    }
    NearName near(policy_.pool.text(statement.role));
    for (const Value name : excluded_roles_) {
      near.consider(role(name).is_from_credential ? "" : policy_.pool.text(name));
    }
    if (!near.best().empty()) {
      warn(statement.role, statement.span,
           fmt::format("the policy has no role `{}`, but excludes one that is spelled much like it",
                       text(statement.role)),
           near.hint_or(""));
    }
  }

  void check_attributes(const Statement& statement) {
    const RoleName& banned = role(statement.role);
    for (const Attribute& attribute : statement.attributes) {
      if (!banned.is_from_credential && !banned.attributes.at(attribute.name)) {
        warn(attribute.name, attribute.span,
             fmt::format("an exclusion depends on `{}`, for which the policy has no attribute `{}`",
                         text(statement.role), text(attribute.name)),
             "check its spelling; a ban that lacks the tested attribute does not apply");
      }
    }
  }

  const Policy& policy_;
  const std::set<Value>& excluded_roles_;
  Diagnostics& diagnostics_;
  /// Each role name in a head, with its attributes.
  std::map<Value, std::set<Value>> defined_;
  std::set<Value> warned_;
  std::set<Value> spelled_;
  bool has_read_policy_ = false;
};

}  // namespace

bool note_credential_names(std::span<const Statement> statements, Policy& policy,
                           Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  // Only new attributes count, so that loaded credentials cannot use up the limit for presented
  // ones.
  std::map<Value, std::size_t> added;
  const auto note = [&](Value name, const auto& columns) {
    RoleName& role =
        policy.names->roles.try_emplace(name, RoleName{.is_from_credential = true}).first->second;
    for (const auto& column : columns) {
      if (role.attributes.try_emplace(column.name, false).second &&
          ++added[name] == max_attributes + 1) {
        diagnostics.error(
            column.span,
            fmt::format("credentials give this role's name more than {} new attributes",
                        max_attributes),
            "give some of them to a role of another name");
      }
    }
  };
  for (const Statement& statement : statements) {
    for_each_role_use(statement, note);
  }
  return diagnostics.error_count() == errors;
}

void check_credential_exclusions(std::span<const Statement> statements, const Policy& policy,
                                 const std::set<Value>& excluded_roles, Diagnostics& diagnostics) {
  ExclusionCheck check(statements, policy, excluded_roles, diagnostics);
  for (const Statement& statement : statements) {
    check.check(statement);
  }
}

}  // namespace rtcheck::policy
