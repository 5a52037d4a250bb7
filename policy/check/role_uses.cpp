#include "policy/check/role_uses.hpp"

#include "engine/constraints/pattern.hpp"
#include "policy/check/time_units.hpp"
#include "policy/check/types.hpp"

namespace rtcheck::policy {

void AttributeTests::add(const AttributeTests& other) {
  if (std::pair(other.first.file, other.first.begin) < std::pair(first.file, first.begin)) {
    first = other.first;
  }
  sorts = sorts | other.sorts;
  is_time |= other.is_time;
}

RoleUses::RoleUses(const Policy& policy) {
  for (const StatementList::Form& form : policy.statements.forms()) {
    if (!form.body_role.is_unbound()) {
      by_name_.try_emplace(form.body_role);
      reads_.emplace(form.role, form.body_role);
    }
  }
  for (const Statement& statement : policy.statements.general()) {
    add(statement, policy);
  }
  close_exclusions();
}

RoleUses::RoleUses(std::span<const Statement> statements, const Policy& policy)
    : base_(policy.names->uses) {
  for (const Statement& statement : statements) {
    if (base_->is_excluded(statement.role)) {
      excluded_.insert(statement.role);
    }
    add(statement, policy);
  }
  close_exclusions();
}

void RoleUses::add(const Statement& statement, const Policy& policy) {
  if (!reads_role(statement.body)) {
    return;
  }
  add_rule_owner(statement.owner.value);
  const TimeTerms times(statement, policy);
  for_each_formula_with_negation(statement.body, [&](const Formula& formula, bool is_negated) {
    for (const Step& step : formula.path) {
      const Value owner = named_owner(formula, step);
      Uses& uses = by_name_[step.role];
      uses.owners.insert(owner);
      if (owner.is_unbound() && step.role != statement.role) {
        const bool is_own =
            &step == formula.path.data() && is_owner_variable(formula.operands[1], statement);
        uses.owner_types.insert(is_own ? statement.owner_pattern : Value::unbound());
      }
      add_rule_owner(owner);
      reads_.emplace(statement.role, step.role);
      if (is_negated) {
        excluded_.insert(step.role);
      }
      for (const Argument& argument : step.arguments) {
        const AttributeTests test{.first = argument.span,
                                  .sorts = sorts_of(argument.value, statement, policy),
                                  .is_time = times.is_time(argument.value)};
        Tests& tests = uses.attributes[argument.name];
        tests.all.add(test);
        tests.by_owner[owner].add(test);
      }
    }
  });
}

void RoleUses::add_rule_owner(Value owner) {
  constexpr std::size_t max_rule_owners = 1000;
  if (owner.is_string() && rule_owners_.size() < max_rule_owners) {
    rule_owners_.insert(owner);
  }
}

void RoleUses::close_exclusions() {
  for (std::vector pending(excluded_.begin(), excluded_.end()); !pending.empty();) {
    const Value name = pending.back();
    pending.pop_back();
    for (auto link = reads_.lower_bound({name, Value::small(0)});
         link != reads_.end() && link->first == name; ++link) {
      if (excluded_.insert(link->second).second) {
        pending.push_back(link->second);
      }
    }
  }
}

bool RoleUses::is_read(Value name) const {
  return by_name_.contains(name) || (base_ && base_->is_read(name));
}

bool RoleUses::rule_reads(Role role, const engine::ValuePool& pool) const {
  const auto fits = [&](Value type) {
    return type.is_unbound() || role.owner.is_unbound() ||
           engine::matches_pattern(pool.text(role.owner), pool.text(type));
  };
  const auto uses = by_name_.find(role.name);
  return (uses != by_name_.end() &&
          (role.owner.is_unbound() || uses->second.owners.contains(role.owner) ||
           std::ranges::any_of(uses->second.owner_types, fits))) ||
         (base_ && base_->rule_reads(role, pool));
}

bool RoleUses::is_excluded(Value name) const {
  return excluded_.contains(name) || (base_ && base_->is_excluded(name));
}

std::optional<AttributeTests> RoleUses::tests_of(Role role, Value attribute) const {
  std::optional<AttributeTests> found = base_ ? base_->tests_of(role, attribute) : std::nullopt;
  const auto uses = by_name_.find(role.name);
  if (uses == by_name_.end() || !uses->second.attributes.contains(attribute)) {
    return found;
  }
  const Tests& tests = uses->second.attributes.at(attribute);
  const auto include = [&](const AttributeTests& more) {
    (found ? *found : found.emplace()).add(more);
  };
  if (role.owner.is_unbound()) {
    include(tests.all);
  }
  for (const Value owner : {role.owner, Value::unbound()}) {
    if (const auto own = tests.by_owner.find(owner); own != tests.by_owner.end()) {
      include(own->second);
    }
  }
  return found;
}

std::set<Value> RoleUses::tested_attributes(Value name) const {
  std::set<Value> names = base_ ? base_->tested_attributes(name) : std::set<Value>();
  if (const auto uses = by_name_.find(name); uses != by_name_.end()) {
    std::ranges::copy(std::views::keys(uses->second.attributes), std::inserter(names, names.end()));
  }
  return names;
}

const std::set<Value>& RoleUses::owners_read(Value name) const {
  static const std::set<Value> nobody;
  const auto uses = by_name_.find(name);
  return uses == by_name_.end() ? nobody : uses->second.owners;
}

}  // namespace rtcheck::policy
