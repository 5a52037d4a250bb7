#include "authz/audit/queries/open_policy.hpp"

namespace rtcheck::audit {

OpenPolicy::OpenPolicy(const AuditedPolicy& audited, Omitted omitted)
    : audited_(audited),
      omitted_(std::move(omitted)),
      constants_(&audited.policy().pool),
      parameters_(audited.values_in(constants_, omitted_)),
      solver_(audited.decider().loaded().compiled.program, constants_) {}

const policy::RoleRelation* OpenPolicy::relation_of(std::string_view role) const {
  const std::optional<Value> name = constants_.find_string(role);
  return name ? audited_.decider().loaded().compiled.roles->find(*name) : nullptr;
}

Value OpenPolicy::principal(std::string_view name) {
  return audited_.policy().canonical(solver_.pool().string(name));
}

std::vector<std::string> OpenPolicy::attributes_of(std::string_view role) const {
  std::vector<std::string> names;
  if (const policy::RoleRelation* relation = relation_of(role); relation != nullptr) {
    for (const Value name : relation->attributes) {
      names.emplace_back(constants_.text(name));
    }
  }
  return names;
}

std::optional<bool> OpenPolicy::holds_plainly(const Request& membership) {
  const policy::RoleRelation* role = relation_of(membership.role);
  if (role == nullptr) {
    return false;
  }
  solver_.pool().clear();
  const engine::GroundOutcome outcome =
      solver_.try_ground(role->relation, principal(membership.owner), principal(membership.member),
                         parameters_, {.steps = audited_.share()});
  audited_.budget().spend(4 + outcome.steps);
  return outcome.derivation || outcome.is_refuted ? std::optional(!outcome.is_refuted)
                                                  : std::nullopt;
}

engine::Solutions OpenPolicy::solutions(const Request& membership,
                                        std::span<const std::string> attributes) {
  constexpr std::uint64_t step_limit = 400'000;
  const policy::RoleRelation* role = relation_of(membership.role);
  if (role == nullptr) {
    return {.is_lower_whole = true, .is_exact = true};
  }
  solver_.pool().clear();
  engine::Draft goal;
  std::vector terms{goal.constant(principal(membership.owner)),
                    goal.constant(principal(membership.member))};
  terms.resize(policy::RoleRelation::first_attribute + role->attributes.size());
  for (const std::string& attribute : attributes) {
    const Value name = solver_.pool().string(attribute);
    goal.rule.head.push_back(std::ranges::binary_search(role->attributes, name)
                                 ? terms[role->column_of(name)] = goal.variable(attribute)
                                 : goal.constant(Value::absent()));
  }
  goal.rule.body.push_back({.terms = std::move(terms), .relation = role->relation});
  engine::Solutions found =
      solver_.enumerate({.goal = goal.clause(), .parameters = parameters_},
                        {.allowance = {.steps = audited_.share()}}, step_limit);
  audited_.budget().spend(16 + found.steps);

  // A permit cannot depend on a missing parameter.
  found.is_exact &= std::erase_if(found.lower, [&](const engine::Tuple& tuple) {
                      return std::ranges::any_of(tuple.parameters, [&](engine::ParameterId id) {
                        return omitted_.contains(audited_.policy().names->parameters[id].name);
                      });
                    }) == 0;
  return found;
}

}  // namespace rtcheck::audit
