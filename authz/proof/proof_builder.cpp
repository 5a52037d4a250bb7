#include "authz/proof/proof_builder.hpp"

#include <algorithm>

namespace rtcheck::authz {

using engine::none;

const Proof& ProofBuilder::build(const engine::Derivation& derivation) {
  proof_.steps.clear();
  proof_.attributes.clear();
  proof_.variables.clear();
  proof_.premises.clear();
  proof_.absences.clear();
  ids_.clear();
  std::size_t count = 0;
  for (const engine::Step& step : derivation.steps) {
    const bool is_role = loaded_->compiled.roles->of(step.clause.rule->relation) != nullptr;
    ids_.add(is_role ? engine::id_at<ProofStepId>(count++) : none<ProofStepId>);
  }
  for (const engine::StepId id : derivation.steps.ids()) {
    if (const engine::Step& step = derivation.steps[id]; step.clause.is_edge()) {
      add_edge(derivation, step);
    } else if (ids_[id] != none<ProofStepId>) {
      add_step(derivation, step);
    }
  }
  return proof_;
}

void ProofBuilder::add_edge(const engine::Derivation& derivation, const engine::Step& step) {
  const auto id = static_cast<policy::StatementId>(step.clause.origin);
  // For the checker.
  loaded_->checked.statements.prefetch(id);
  const std::size_t premises = proof_.premises.size();
  for (const engine::StepId premise : derivation.premises[step.premises]) {
    proof_.premises.push(ids_[premise]);
  }
  const engine::Values head = derivation.values[step.head];
  proof_.steps.add({.statement = id,
                    .owner = head[0],
                    .role = loaded_->compiled.roles->of(step.clause.rule->relation)->name,
                    .member = head[1],
                    .attributes = {},
                    .variables = {},
                    .premises = proof_.premises.since(premises),
                    .absences = {}});
}

void ProofBuilder::add_step(const engine::Derivation& derivation, const engine::Step& step) {
  const auto id = static_cast<policy::StatementId>(step.clause.origin);
  const policy::Statement& statement = loaded_->checked.statements.general(id);
  const policy::RoleRelation& role = *loaded_->compiled.roles->of(step.clause.rule->relation);
  const engine::Values head = derivation.values[step.head];
  const engine::Values strides = derivation.values[step.strides];

  const std::size_t attributes = proof_.attributes.size();
  for (const policy::Attribute& attribute : statement.attributes) {
    const std::size_t column = role.column_of(attribute.name);
    const engine::Term term = step.clause.rule->head[column];
    proof_.attributes.push({.name = attribute.name,
                            .value = head[column],
                            .stride = term.is_variable() && !strides.empty()
                                          ? strides[term.index]
                                          : engine::Value::small(0)});
  }
  const std::size_t variables = proof_.variables.size();
  for (std::size_t i = 0; i < statement.variables.size(); ++i) {
    proof_.variables.push(engine::Value::unbound());
  }
  const std::size_t premises = proof_.premises.size();
  const std::size_t absences = proof_.absences.size();
  absorb(derivation, step, proof_.variables.since(variables));
  ProofStep& added =
      proof_.steps[proof_.steps.add({.statement = id,
                                     .owner = head[0],
                                     .role = role.name,
                                     .member = head[1],
                                     .attributes = proof_.attributes.since(attributes),
                                     .variables = proof_.variables.since(variables),
                                     .premises = proof_.premises.since(premises),
                                     .absences = proof_.absences.since(absences),
                                     .count = step.count})];
  if (!strides.empty()) {
    added.strides =
        proof_.variables.add(std::vector(statement.variables.size(), engine::Value::small(0)));
    copy_variables(*step.clause.rule, strides, added.strides);
  }
}

/// Passes on the values of those of a rule's variables that are its statement's.
void ProofBuilder::copy_variables(const engine::Rule& rule, engine::Values from, engine::Slice to) {
  for (std::size_t i = 0; i < rule.variables.size(); ++i) {
    if (const std::size_t variable = index_of(rule.variables[i].label); variable < to.size) {
      proof_.variables[to][variable] = from[i];
    }
  }
}

// Helpers nest no deeper than the statement's text does.
void ProofBuilder::absorb(const engine::Derivation& derivation, const engine::Step& step,
                          engine::Slice variables) {
  const engine::Rule& rule = *step.clause.rule;
  copy_variables(rule, derivation.values[step.variables], variables);
  for (const engine::Literal& literal : rule.body) {
    if (literal.reads_relation() && literal.negated) {
      proof_.absences.push(static_cast<policy::FormulaId>(literal.label));
    }
  }
  for (const engine::StepId premise : derivation.premises[step.premises] | std::views::reverse) {
    if (ids_[premise] == none<ProofStepId>) {
      absorb(derivation, derivation.steps[premise], variables);
    } else {
      proof_.premises.push(ids_[premise]);
    }
  }
}

}  // namespace rtcheck::authz
