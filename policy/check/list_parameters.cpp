#include "policy/check/list_parameters.hpp"

#include <fmt/core.h>

#include "policy/check/types.hpp"

namespace rtcheck::policy {
namespace {

/// The parameter that a membership's role is spelled like; `none` if there is none.
ParameterId parameter_spelled_like(const Formula& membership, const Policy& policy) {
  const Span start = membership.operands[1].span;
  const auto found = policy.names->parameter_ids.find(policy.sources->text(
      Span{.file = start.file, .begin = start.begin, .end = membership.span.end}));
  return found == policy.names->parameter_ids.end() ? none<ParameterId> : found->second;
}

/// A role, and whether it is reached through an odd number of negations.
using SignedRole = std::pair<Role, bool>;

/// Where a typed variable ranges over a list.
struct Iteration {
  Sorts sorts = Sorts::nothing;
  Span span{};
};
/// By list, and by whether it is negated.
using Iterations = std::map<std::pair<ParameterId, bool>, Iteration>;

/// `ranging` has the variables of the `some`s above the formula, up to the nearest negation.
void find_iterations(const Formula& formula, VariableSet ranging, bool is_negated,
                     const Statement& statement, const Policy& policy, Iterations& found) {
  for (const VariableId id : formula.quantified) {
    ranging.set(index_of(id));
  }
  const auto ranges = [&](const Expression& leaf) {
    return leaf.kind == Expression::Kind::variable && ranging[index_of(leaf.variable)];
  };
  if (formula.kind == Formula::Kind::contains &&
      find_leaf(formula.operands[1], ranges) != nullptr) {
    if (const Sorts sorts = sorts_of(formula.operands[1], statement, policy);
        sorts != Sorts::scalar) {
      // A statement that has a variable for each type passes over none of them.
      Iteration& iteration = found[{formula.operands[0].parameter, is_negated}];
      iteration = {.sorts = iteration.sorts | sorts, .span = formula.span};
    }
  }
  const bool negates = formula.kind == Formula::Kind::negation;
  for (const Formula& part : formula.parts) {
    find_iterations(part, negates ? VariableSet() : ranging, is_negated != negates, statement,
                    policy, found);
  }
}

Iterations iterations_in(const Statement& statement, const Policy& policy) {
  Iterations found;
  if (!statement.variables.empty()) {
    find_iterations(statement.body, {}, false, statement, policy, found);
  }
  return found;
}

/// The roles that read each role. A plain statement counts for all owners.
class Readers {
 public:
  explicit Readers(const StatementList& statements) {
    for (const StatementList::Form& form : statements.forms()) {
      if (!form.body_role.is_unbound()) {
        by_name_[form.body_role][{}].insert({{.owner = {}, .name = form.role}, false});
      }
    }
    statements.for_each_general([&](StatementId /*unused*/, const Statement& statement) {
      for_each_membership(statement.body, [&](const Formula& membership, bool is_excluded) {
        for (const Step& step : membership.path) {
          by_name_[step.role][named_owner(membership, step)].insert(
              {{.owner = statement.owner.value, .name = statement.role}, is_excluded});
        }
      });
    });
  }

  /// The roles that depend on those at the start under a negation.
  [[nodiscard]] std::map<Role, Span> negated_dependents(std::map<SignedRole, Span> reached) const {
    std::map<Role, Span> negated;
    std::set<std::pair<const std::set<SignedRole>*, bool>> followed;
    for (std::vector pending(reached.begin(), reached.end()); !pending.empty();) {
      const auto [role, is_negated] = pending.back().first;
      const Span span = pending.back().second;
      pending.pop_back();
      if (is_negated) {
        negated.emplace(role, span);
      }
      for (const std::set<SignedRole>* readers : readers_of(role)) {
        if (!followed.emplace(readers, is_negated).second) {
          continue;
        }
        for (const auto& [reader, negates] : *readers) {
          if (const auto next = reached.emplace(SignedRole(reader, is_negated != negates), span);
              next.second) {
            pending.emplace_back(*next.first);
          }
        }
      }
    }
    return negated;
  }

 private:
  [[nodiscard]] std::vector<const std::set<SignedRole>*> readers_of(Role role) const {
    std::vector<const std::set<SignedRole>*> all;
    const auto by_owner = by_name_.find(role.name);
    if (by_owner == by_name_.end()) {
      return all;
    }
    if (role.owner.is_unbound()) {
      for (const auto& [owner, readers] : by_owner->second) {
        all.push_back(&readers);
      }
      return all;
    }
    for (const Value owner : {role.owner, Value::unbound()}) {
      if (const auto readers = by_owner->second.find(owner); readers != by_owner->second.end()) {
        all.push_back(&readers->second);
      }
    }
    return all;
  }

  /// By role name, and then by owner.
  std::map<Value, std::map<Value, std::set<SignedRole>>> by_name_;
};

}  // namespace

void resolve_list_tests(Statement& statement, const Policy& policy, Diagnostics& diagnostics) {
  for_each_formula(statement.body, [&](Formula& formula) {
    const ParameterId id =
        formula.path.empty() ? none<ParameterId> : parameter_spelled_like(formula, policy);
    if (id == none<ParameterId>) {
      return;
    }
    const Parameter& parameter = policy.names->parameters[id];
    const Span list{.file = formula.span.file,
                    .begin = formula.operands[1].span.begin,
                    .end = formula.span.end};
    // In a term of a body the member is implicit, and has the span of the whole term.
    const bool is_test = formula.operands[0].span.end != formula.span.end;
    if (is_test && parameter.is_declared && parameter.sort == Sorts::list) {
      formula.kind = Formula::Kind::contains;
      formula.path.clear();
      formula.operands[1] = std::move(formula.operands[0]);
      formula.operands[0] = {.kind = Expression::Kind::parameter, .span = list, .parameter = id};
      return;
    }
    diagnostics.warning(
        list, fmt::format("`{}` is read as a role here, and not as the parameter", parameter.name),
        fmt::format("for the parameter, use a condition such as `this = {0}` or `{0} contains "
                    "this`; for the role, put its owner in double quotes",
                    parameter.name));
  });
}

const Span* ItemTypes::Demand::place_for(Role role) const {
  auto found = roles.end();
  if (role.owner.is_unbound() || role.name.is_unbound()) {
    found = std::ranges::find_if(roles, [&](const auto& entry) {
      return role.name.is_unbound() || entry.first.name == role.name;
    });
  } else if (found = roles.find(role); found == roles.end()) {
    found = roles.find({.owner = Value::unbound(), .name = role.name});
  }
  return found == roles.end() ? nullptr : &found->second;
}

void infer_item_types(std::span<const Statement> added, Policy& policy) {
  if (!policy.names->item_types && std::ranges::all_of(added, [&](const Statement& statement) {
        return iterations_in(statement, policy).empty();
      })) {
    return;
  }
  std::map<std::pair<ParameterId, Sorts>, std::map<SignedRole, Span>> starts;
  policy.statements.for_each_general([&](StatementId /*unused*/, const Statement& statement) {
    for (const auto& [key, iteration] : iterations_in(statement, policy)) {
      starts[{key.first, iteration.sorts}].emplace(
          SignedRole({.owner = statement.owner.value, .name = statement.role}, key.second),
          iteration.span);
    }
  });
  const Readers readers(policy.statements);
  auto types = std::make_shared<ItemTypes>();
  for (auto& [key, roles] : starts) {
    types->demands.push_back({.list = key.first,
                              .sorts = key.second,
                              .roles = readers.negated_dependents(std::move(roles))});
  }
  policy.names->item_types = std::move(types);
}

}  // namespace rtcheck::policy
