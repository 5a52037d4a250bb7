#include "policy/check/role_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/check/exclusions.hpp"
#include "policy/syntax/parser.hpp"
#include "policy/syntax/source.hpp"

namespace rtcheck::policy {
namespace {

void check_attribute_count(const RoleName& role, Span span, Diagnostics& diagnostics) {
  if (role.attributes.size() > max_attributes) {
    diagnostics.error(
        span, fmt::format("this role's name has more than {} different attributes", max_attributes),
        "give some of them to a role of another name");
  }
}

void note_definition(const Statement& statement, Policy& policy, Diagnostics& diagnostics) {
  RoleName& role = policy.names->roles[statement.role];
  role.is_known = true;
  for (const Attribute& attribute : statement.attributes) {
    role.attributes[attribute.name] = true;
  }
  check_attribute_count(role, statement.span, diagnostics);
}

class RoleNameCheck {
 public:
  RoleNameCheck(Policy& policy, Diagnostics& diagnostics)
      : policy_(policy), diagnostics_(diagnostics) {}

  void check(const Formula& formula, const Step& step) {
    RoleName& role = policy_.names->roles[step.role];
    if (!role.is_known && !role.is_damaged) {
      report(step, step.span, Value::unbound(), [&] { return unknown_role(formula, step); });
    }
    for (const Argument& argument : step.arguments) {
      if (!role.attributes[argument.name] && role.is_known && !role.is_damaged &&
          role.attributes.size() <= max_attributes) {
        report(step, argument.span, argument.name,
               [&] { return unknown_attribute(role, step, argument); });
      }
      check_attribute_count(role, argument.span, diagnostics_);
    }
  }

 private:
  struct Wording {
    std::string message;
    std::string hint;
  };

  /// Every error is reported, but a warning only once for each name.
  void report(const Step& step, Span span, Value attribute, const auto& word) {
    if (!behind_exclusions_) {
      behind_exclusions_ = steps_behind_exclusions(policy_);
      policy_.names->risks_undefined_exclusion = !behind_exclusions_->empty();
    }
    const bool is_error = behind_exclusions_->contains(Place(step));
    if (is_error || warned_.emplace(step.role, attribute).second) {
      auto [message, hint] = word();
      diagnostics_.add({.severity = is_error ? Severity::error : Severity::warning,
                        .span = span,
                        .message = message + (is_error ? ", and an exclusion depends on it" : ""),
                        .hint = std::move(hint),
                        .rule = attribute.is_unbound() ? "undefined-role" : "undefined-attribute"});
    }
  }

  Wording unknown_role(const Formula& formula, const Step& step) {
    const std::string name = name_text(policy_.pool.text(step.role));
    NearName near(policy_.pool.text(step.role));
    for (auto other = policy_.names->roles.begin();
         NearName::is_worth_searching(searches_) && other != policy_.names->roles.end(); ++other) {
      if (other->second.is_known) {
        near.consider(policy_.pool.text(other->first));
      }
    }
    ++searches_;
    std::string hint = fmt::format("if it may be empty, declare it with `role {}`", name);
    const Value owner = formula.operands[1].value;
    if (owner.is_string() && formula.path.size() == 1 &&
        policy_.pool.text(owner).find(':') != std::string_view::npos) {
      hint = fmt::format(
          "a principal with a dot needs double quotes; for a role that may be empty, write `role "
          "{}`",
          name);
    }
    return {.message = fmt::format("no statement defines the role `{}`", name),
            .hint = near.hint_or(hint)};
  }

  [[nodiscard]] Wording unknown_attribute(const RoleName& role, const Step& step,
                                          const Argument& argument) const {
    const std::string name = name_text(policy_.pool.text(step.role));
    const std::string_view attribute = policy_.pool.text(argument.name);
    NearName near(attribute);
    for (const auto& [other, is_set] : role.attributes) {
      if (is_set) {
        near.consider(policy_.pool.text(other));
      }
    }
    return {.message = fmt::format("no statement of `{}` sets the attribute `{}`", name, attribute),
            .hint = near.hint_or(fmt::format(
                "attributes are not inherited or read from the request; if it may be unset, "
                "declare it with `role {}({})`",
                name, attribute))};
  }

  Policy& policy_;
  Diagnostics& diagnostics_;
  std::optional<std::set<Place>> behind_exclusions_;
  std::set<std::pair<Value, Value>> warned_;
  std::size_t searches_ = 0;
};

}  // namespace

void check_role_names(Policy& policy, Diagnostics& diagnostics) {
  const StatementList& statements = policy.statements;
  std::map<Value, RoleName>& roles = policy.names->roles;
  for (const StatementList::Form& form : statements.forms()) {
    roles[form.role].is_known = true;
  }
  for (const Statement& statement : statements.general()) {
    note_definition(statement, policy, diagnostics);
  }
  RoleNameCheck check(policy, diagnostics);
  const auto check_steps = [&](const Statement& statement) {
    for_each_formula(statement.body, [&](const Formula& formula) {
      for (const Step& step : formula.path) {
        check.check(formula, step);
      }
    });
  };
  if (std::ranges::all_of(statements.forms(), [&](const StatementList::Form& form) {
        return form.body_role.is_unbound() || roles[form.body_role].is_known;
      })) {
    std::ranges::for_each(statements.general(), check_steps);
    return;
  }
  Statement scratch;
  for (const StatementId id : statements.ids()) {
    check_steps(statements.get(id, scratch));
  }
}

}  // namespace rtcheck::policy
