#include "policy/analysis/cone.hpp"
#include "engine/base/sort_unique.hpp"

namespace rtcheck::policy {

void Cone::add(Role role) {
  reach(role);
  finish();
}

void Cone::add_name(Value value) {
  for (const Value name : context_.spread(value)) {
    context_.budget.spend(1);
    if (name.is_string()) {
      names_.insert(name);
    }
  }
}

/// `tree` is `formula` or the statement that it is the body of.
void Cone::note_names(const auto& tree, const Formula& formula, const Statement& statement) {
  const auto note_name = [&](const Expression& leaf) {
    const Value value = context_.value_of(leaf, statement, Value::unbound());
    // A request that leaves a parameter out gives its default.
    add_name(value.is_unbound() && is_parameter(leaf)
                 ? context_.index.policy().names->parameters[leaf.parameter].fallback
                 : value);
  };
  for_each_leaf_but_patterns(tree, formula, note_name,
                             [&](Value pattern) { patterns_.insert(pattern); });
}

void Cone::add(const Formula& formula, const Statement& statement, Value owner) {
  add_name(owner);
  note_names(formula, formula, statement);
  for_each_dependency(formula, statement, owner,
                      [&](const Dependency& dependency) { reach(dependency.role); });
  finish();
}

void Cone::reach(Role role) {
  add_name(role.owner);
  if (seen_.insert(role).second) {
    roles_.push_back(role);
  }
}

void Cone::finish() {
  while (expanded_ < roles_.size()) {
    const Role role = roles_[expanded_++];
    context_.index.for_each_part(role, [&](Value owner, engine::Vertex part) {
      add_name(owner);
      add_name(Value::string(part.name));
    });
    context_.index.for_each_definition(
        role, context_.pool, [&](StatementId id, const Statement& statement, Value owner) {
          if (statements_.insert(id).second) {
            note_names(statement, statement.body, statement);
          }
          if (owner.is_unbound() && statement.owner_pattern.is_string()) {
            patterns_.insert(statement.owner_pattern);
          }
        });
    for_each_dependency(role, [&](const Dependency& dependency) { reach(dependency.role); });
  }
}

void Cone::for_each_dependency(Role role, const Visitor& visit) {
  context_.index.for_each_part(role, [&](Value /*unused*/, engine::Vertex part) {
    if (part.is_set()) {
      visit({.role = context_.index.role_at(part)});
    }
  });
  context_.index.for_each_definition(
      role, context_.pool, [&](StatementId /*unused*/, const Statement& statement, Value owner) {
        for_each_dependency(statement.body, statement, owner, visit);
      });
}

void Cone::for_each_dependency(const Formula& formula, const Statement& statement, Value owner,
                               const Visitor& visit) {
  for_each_membership(formula, [&](const Formula& membership, bool is_excluded) {
    std::vector owners{first_owner(membership, statement, owner)};
    for (const Step& step : membership.path) {
      const bool names_owners = &step != &membership.path.back();
      PossibleMembers next;
      for (const Value each : owners) {
        const Role role{.owner = each, .name = step.role};
        visit({.role = role,
               .is_excluded = is_excluded,
               .names_owners = names_owners,
               .is_linked = &step != membership.path.data()});
        if (names_owners) {
          const PossibleMembers& members = members_.members_of(role);
          context_.budget.spend(1 + members.names.size());
          next.names.insert(next.names.end(), members.names.begin(), members.names.end());
          next.is_open |= members.is_open;
        }
      }
      engine::sort_unique(next.names);
      owners = next.is_open ? std::vector{Value::unbound()} : std::move(next.names);
    }
  });
}

}  // namespace rtcheck::policy
