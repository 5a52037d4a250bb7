#include "policy/analysis/satisfier.hpp"

#include "engine/evaluate/solver.hpp"
#include "policy/compile/compiler.hpp"

namespace rtcheck::policy {

Satisfier::Satisfier(Policy policy, engine::Budget& budget)
    : policy_(std::move(policy)), budget_(&budget) {
  policy_.statements = {};
  policy_.names.detach();
  policy_.names->roles.clear();
  without_statements_ = compile(policy_);
}

bool Satisfier::may_hold(std::vector<Formula> conditions, const Statement& statement) {
  constexpr std::uint64_t steps_to_compile = 500;
  constexpr std::uint64_t max_steps = 200'000;
  budget_->spend(steps_to_compile);
  const Value name = statement.role;
  Statement probe{.owner = Expression::of(name),
                  .role = name,
                  .body = {.parts = std::move(conditions)},
                  .variables = statement.variables};
  number_formulas(probe);
  const CompiledPolicy compiled =
      extend(without_statements_, policy_, {&probe, 1}, StatementId{}, Growth::any);

  engine::Draft goal;
  goal.rule.body.push_back({.terms = {goal.constant(name), goal.variable("member")},
                            .relation = compiled.roles->relation_of(name)});
  const std::vector<Value> missing(policy_.names->parameters.size());
  const engine::Solutions solutions = engine::Solver(compiled.program, policy_.pool)
                                          .enumerate({.goal = goal.clause(), .parameters = missing},
                                                     {.allowance = {.steps = max_steps}}, 0);
  budget_->spend(solutions.steps);
  return !solutions.upper.empty();
}

std::optional<Formula> Satisfier::translated(Formula condition, const Policy& other) {
  bool is_whole = true;
  for_each_leaf(condition, [&](Expression& leaf) {
    leaf.value = policy_.pool.copy_of(leaf.value, other.pool);
    if (leaf.kind == Expression::Kind::parameter) {
      const Parameter& theirs = other.names->parameters[leaf.parameter];
      const auto own = policy_.names->parameter_ids.find(theirs.name);
      is_whole &= own != policy_.names->parameter_ids.end() &&
                  policy_.names->parameters[leaf.parameter = own->second].sort == theirs.sort;
    }
  });
  return is_whole ? std::optional(std::move(condition)) : std::nullopt;
}

}  // namespace rtcheck::policy
