#include "policy/check/role_uses.hpp"

#include "engine/constraints/pattern.hpp"
#include "policy/check/time_units.hpp"
#include "policy/check/types.hpp"

namespace rtcheck::policy {
namespace {

/// The head's attribute that gets the value which the argument binds; null if there is none.
const Attribute* attribute_set_from(const Argument& argument, const Statement& statement) {
  const auto found = std::ranges::find_if(statement.attributes, [&](const Attribute& attribute) {
    return attribute.value && attribute.value->kind == Expression::Kind::variable &&
           attribute.value->variable == argument.value.variable;
  });
  return argument.comparison == Comparison::equal && found != statement.attributes.end() ? &*found
                                                                                         : nullptr;
}

const std::set<Value>& no_values() {
  static const std::set<Value> none;
  return none;
}

}  // namespace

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
      by_name_[form.body_role].grants |= form.role != form.body_role;
      reads_.emplace(form.role, form.body_role);
    }
  }
  add_all(policy.statements.general(), policy);
}

RoleUses::RoleUses(std::span<const Statement> statements, const Policy& policy)
    : base_(policy.names->uses) {
  for (const Statement& statement : statements) {
    if (base_->is_excluded(statement.role)) {
      excluded_.insert(statement.role);
    }
  }
  add_all(statements, policy);
}

void RoleUses::add_all(std::span<const Statement> statements, const Policy& policy) {
  std::vector<PassedValue> passed;
  for (const Statement& statement : statements) {
    add(statement, policy, passed);
  }
  close_exclusions();
  // A value that is passed on meets the tests of the head's attribute.
  constexpr int max_depth = 4;
  for (int depth = 0; depth <= max_depth; ++depth) {
    for (const PassedValue& value : passed) {
      std::optional<AttributeTests> later = tests_of(value.to_role, value.to);
      if (later && (later->sorts & value.test.sorts) != Sorts::nothing) {
        later->sorts = later->sorts & value.test.sorts;
        later->is_time |= value.test.is_time;
        add_test(value.from_role, value.from, *later);
      } else if (depth == max_depth) {
        add_test(value.from_role, value.from, value.test);
      }
    }
  }
}

void RoleUses::add_test(Role role, Value attribute, const AttributeTests& test) {
  Tests& tests = by_name_[role.name].attributes[attribute];
  tests.all.add(test);
  tests.by_owner[role.owner].add(test);
}

void RoleUses::add(const Statement& statement, const Policy& policy,
                   std::vector<PassedValue>& passed) {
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
      uses.grants |= !is_negated && step.role != statement.role;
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
        const Role role{.owner = owner, .name = step.role};
        if (const Attribute* to = attribute_set_from(argument, statement); to != nullptr) {
          passed.push_back({.from_role = role,
                            .from = argument.name,
                            .to_role = {.owner = statement.owner.value, .name = statement.role},
                            .to = to->name,
                            .test = test});
        } else {
          add_test(role, argument.name, test);
        }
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

bool RoleUses::is_ban(Value name) const {
  for (const RoleUses* layer = this; layer != nullptr; layer = layer->base_.get()) {
    if (const auto uses = layer->by_name_.find(name);
        uses != layer->by_name_.end() && uses->second.grants) {
      return false;
    }
  }
  return is_excluded(name);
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
  const auto uses = by_name_.find(name);
  return uses == by_name_.end() ? no_values() : uses->second.owners;
}

const std::set<Value>& RoleUses::owner_types_read(Value name) const {
  const auto uses = by_name_.find(name);
  return uses == by_name_.end() ? no_values() : uses->second.owner_types;
}

}  // namespace rtcheck::policy
