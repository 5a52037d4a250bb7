#include "authz/audit/safety/reachable_policies.hpp"

namespace rtcheck::audit {
namespace {

ReachablePolicies::Side other_side(ReachablePolicies::Side side, bool is_excluded) {
  return (side == ReachablePolicies::Side::upper) != is_excluded ? ReachablePolicies::Side::upper
                                                                 : ReachablePolicies::Side::lower;
}

}  // namespace

ReachablePolicies::ReachablePolicies(const AuditedPolicy& present, std::vector<Selection> no_growth,
                                     std::vector<Selection> no_shrinkage)
    : present_(present),
      base_(present.policy()),
      growth_(std::move(no_growth), base_.pool),
      shrinkage_(std::move(no_shrinkage), base_.pool) {}

Value ReachablePolicies::fresh_name(std::string start) {
  while (base_.pool.find_string(start)) {
    start += '_';
  }
  return base_.pool.string(start);
}

Value ReachablePolicies::name_on(Side side, Value name) {
  if (side == Side::upper || name.is_unbound()) {
    return name;
  }
  const auto [lower, is_new] = lower_names_.try_emplace(name);
  if (is_new) {
    lower->second = fresh_name("floor_of_" + std::string(base_.pool.text(name)));
    originals_[lower->second] = name;
  }
  return lower->second;
}

std::pair<Role, ReachablePolicies::Side> ReachablePolicies::original_of(Role role) const {
  const auto original = originals_.find(role.name);
  return original == originals_.end()
             ? std::pair(role, Side::upper)
             : std::pair(Role{.owner = role.owner, .name = original->second}, Side::lower);
}

void ReachablePolicies::read_from(Side side, policy::Formula& formula) {
  for (policy::Step& step : formula.path) {
    step.role = name_on(side, step.role);
  }
  for (policy::Formula& part : formula.parts) {
    read_from(other_side(side, formula.kind == policy::Formula::Kind::negation), part);
  }
}

std::set<std::pair<Value, ReachablePolicies::Side>> ReachablePolicies::names_read_by(
    const policy::Formula& body, Side side) const {
  std::vector<std::pair<Value, Side>> pending;
  for_each_membership(body, [&](const policy::Formula& membership, bool is_excluded) {
    for (const policy::Step& step : membership.path) {
      pending.emplace_back(step.role, other_side(side, is_excluded));
    }
  });
  std::set<std::pair<Value, Side>> names;
  while (!pending.empty()) {
    const auto [name, its_side] = pending.back();
    pending.pop_back();
    if (names.emplace(name, its_side).second) {
      for (const policy::NameLink& link : present_.index().read_by(name)) {
        pending.emplace_back(link.role, other_side(its_side, link.is_excluded));
      }
    }
  }
  return names;
}

/// `?owner.name(attribute: _, ...) <- *`, for the owners that are not trusted.
policy::Statement ReachablePolicies::growth_of(Value name, Value only) {
  policy::Statement growth{.role = name};
  growth.owner = {
      .kind = policy::Expression::Kind::variable,
      .variable = growth.variables.add(
          {.name = pool().string("?owner"), .first_use = {}, .sorts = engine::Sorts::string})};
  for (const Value attribute : std::views::keys(base_.names->roles.at(name).attributes)) {
    growth.attributes.push_back({.name = attribute, .span = {}, .value = std::nullopt});
  }
  growth.body = policy::negation_of(growth_.test_of_owner(growth, pool()));
  if (!only.is_unbound()) {
    growth.body = {.parts = {policy::member_is(only), std::move(growth.body)}};
  }
  return growth;
}

std::optional<policy::Statement> ReachablePolicies::remainder_of(
    const policy::Statement& statement) const {
  policy::Formula test = shrinkage_.test_of_owner(statement, base_.pool);
  if (statement.owner.value.is_string() || test.parts.empty()) {
    return std::nullopt;
  }
  policy::Statement remainder = statement;
  remainder.body = {.parts = {statement.body, std::move(test)}};
  return remainder;
}

void ReachablePolicies::add_copy(StatementId id, Side side, bool is_bound, PolicyBuilder& builder) {
  const policy::StatementList& statements = present_.policy().statements;
  const Role head = head_of(id, statements);
  const bool is_fixed = is_trusted(head, side, base_.pool);
  if (!is_fixed && head.owner.is_string() && (is_bound || side == Side::lower)) {
    return;  // The upper bound has everyone, or the lower bound no one.
  }
  if (std::optional<policy::PlainStatement> plain = statements.plain(id)) {
    plain->role = name_on(side, plain->role);
    plain->body_role = name_on(side, plain->body_role);
    builder.add(*plain);
    return;
  }
  if (std::optional<policy::Statement> copy = is_fixed || side == Side::upper
                                                  ? statements.general(id)
                                                  : remainder_of(statements.general(id))) {
    copy->role = name_on(side, copy->role);
    read_from(side, copy->body);
    builder.add(std::move(*copy));
  }
}

ReachablePolicies::BoundingPolicy ReachablePolicies::bounding(
    std::vector<policy::Statement> questions, Side side, Value only) {
  std::set<std::pair<Value, Side>> names;
  for (const policy::Statement& question : questions) {
    names.merge(names_read_by(question.body, side));
  }
  std::vector<policy::Statement> others;
  for (const auto& [name, its_side] : names) {
    name_on(its_side, name);
    if (its_side == Side::upper && !growth_.has({.owner = {}, .name = name}, pool())) {
      others.push_back(growth_of(name, only));
    }
  }
  for (policy::Statement& question : questions) {
    read_from(side, question.body);
    others.push_back(std::move(question));
  }

  // The pool has all its names by now.
  PolicyBuilder builder(base_, present_.budget());
  BoundingPolicy result;
  const policy::StatementList& statements = present_.policy().statements;
  for (const StatementId id : statements.ids()) {
    for (const Side each : {Side::upper, Side::lower}) {
      if (names.contains({head_of(id, statements).name, each})) {
        add_copy(id, each, only.is_unbound(), builder);
        result.origins.resize(engine::index_of(builder.next_id()), id);
      }
    }
  }
  for (policy::Statement& other : others) {
    builder.add(std::move(other));
  }
  result.origins.resize(engine::index_of(builder.next_id()), engine::none<StatementId>);
  result.decider = std::move(builder).finish();
  return result;
}

std::unique_ptr<const authz::Decider> ReachablePolicies::edited(
    std::span<const policy::Statement> questions, const Edits& edits) const {
  const boost::unordered_flat_set<StatementId> dropped(edits.dropped.begin(), edits.dropped.end());
  const policy::StatementList& statements = present_.policy().statements;
  PolicyBuilder builder(base_, present_.budget());
  for (const StatementId id : statements.ids()) {
    if (const std::optional<policy::PlainStatement> plain = statements.plain(id)) {
      if (!dropped.contains(id)) {
        builder.add(*plain);
      }
    } else if (std::optional<policy::Statement> kept = dropped.contains(id)
                                                           ? remainder_of(statements.general(id))
                                                           : statements.general(id)) {
      builder.add(std::move(*kept));
    }
  }
  for (const policy::Statement& statement : edits.added) {
    builder.add(statement);
  }
  for (const policy::Statement& question : questions) {
    builder.add(question);
  }
  return std::move(builder).finish();
}

}  // namespace rtcheck::audit
