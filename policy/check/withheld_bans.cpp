#include "policy/check/withheld_bans.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/check/exclusions.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

bool is_key(Value principal, const Policy& policy) {
  return principal.is_string() && policy.pool.text(principal).starts_with(key_prefix);
}

/// The plain statements come last, since there may be millions.
bool has_exclusions_and_keys(const Policy& policy) {
  bool excludes = false;
  bool has_key = !policy.keys->names.empty();
  for (const Statement& statement : policy.statements.general()) {
    for_each_formula(statement.body,
                     [&](const Formula& formula) { excludes |= is_exclusion(formula); });
    for_each_leaf(statement,
                  [&](const Expression& leaf) { has_key |= is_key(leaf.value, policy); });
  }
  return excludes && (has_key || std::ranges::any_of(policy.statements.ids(), [&](StatementId id) {
                        const std::optional<PlainStatement> plain = policy.statements.plain(id);
                        return plain && is_key(plain->principal, policy);
                      }));
}

/// By role name and owner, who is unbound where it could be anyone.
using FirstUses = std::map<std::pair<Value, Value>, Span>;

FirstUses signed_roles_among(const std::set<Place>& steps, const Policy& policy) {
  const std::set<Value> signers = policy.keys->signers();
  FirstUses uses;
  Statement scratch;
  for (const StatementId id : policy.statements.ids()) {
    for_each_formula(policy.statements.get(id, scratch).body, [&](const Formula& formula) {
      for (const Step& step : formula.path) {
        const Value owner =
            &step == formula.path.data() ? formula.operands[1].value : Value::unbound();
        if (steps.contains(Place(step)) &&
            (owner.is_unbound() || signers.contains(owner) || is_key(owner, policy))) {
          uses.try_emplace({step.role, owner}, step.span);
        }
      }
    });
  }
  return uses;
}

}  // namespace

void warn_of_withheld_bans(const Policy& policy, Diagnostics& diagnostics) {
  const std::set<Place> steps = diagnostics.error_count() == 0 && has_exclusions_and_keys(policy)
                                    ? steps_behind_exclusions(policy)
                                    : std::set<Place>();
  if (steps.empty()) {
    return;
  }
  FirstUses empty = signed_roles_among(steps, policy);
  Statement scratch;
  for (const StatementId id : policy.statements.ids()) {
    const Statement& statement = policy.statements.get(id, scratch);
    empty.erase({statement.role, statement.owner.value});
    empty.erase({statement.role, Value::unbound()});
  }
  for (const auto& [role, span] : empty) {
    const auto [name, owner] = role;
    diagnostics.add({.severity = Severity::warning,
                     .span = span,
                     .message = fmt::format(
                         "an exclusion depends on `{}{}`, which only credentials can define",
                         owner.is_string() ? principal_text(policy.pool.text(owner)) + '.' : "",
                         name_text(policy.pool.text(name))),
                     .hint = std::string(withheld_ban_hint),
                     .rule = "withheld-ban"});
  }
}

}  // namespace rtcheck::policy
