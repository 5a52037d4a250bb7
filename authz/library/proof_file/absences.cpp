#include "authz/library/proof_file/absences.hpp"

#include <algorithm>

#include "engine/evaluate/solver.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/compile/interface.hpp"

namespace rtcheck::authz {
namespace {

/// A statement that puts the step's member into a role exactly if the negation holds for the step's
/// values. Nullopt if the step does not fix those values, or changes them as it repeats.
std::optional<policy::Statement> probe_for(const Proof& proof, const ProofStep& step,
                                           const policy::Statement& statement,
                                           const policy::Formula& negation) {
  using policy::Expression;
  policy::Statement probe{.variables = statement.variables};
  const auto occurrences = policy::Interface::occurrences_in(statement);
  for (const policy::VariableId id : policy::Interface(negation, &occurrences).variables()) {
    const engine::Value value = proof.variables[step.variables][engine::index_of(id)];
    if (value.is_unbound() ||
        (step.strides.size > 0 &&
         proof.variables[step.strides][engine::index_of(id)] != engine::Value::small(0))) {
      return std::nullopt;
    }
    probe.body.parts.push_back({.kind = policy::Formula::Kind::comparison,
                                .operands = {{.kind = Expression::Kind::variable, .variable = id},
                                             Expression::of(value)}});
  }
  probe.body.parts.push_back(negation);
  return probe;
}

}  // namespace

std::optional<UnconfirmedAbsence> confirm_absences(const Proof& proof, const Question& question,
                                                   LoadedPolicy loaded,
                                                   engine::Allowance allowance) {
  policy::Policy& checked = loaded.checked;
  // No policy can have these names, which are not UTF-8.
  const std::string prefix = "\xFF";
  const engine::Value role = checked.pool.string(prefix);
  std::vector<policy::Statement> probes;
  std::vector<UnconfirmedAbsence> doubts;
  for (const ProofStepId id : proof.steps.ids()) {
    for (const policy::FormulaId absence : proof.absences[proof.steps[id].absences]) {
      const policy::Statement& statement = checked.statements.general(proof.steps[id].statement);
      const policy::Formula& negation = *find_formula(statement, absence);
      doubts.push_back({.step = id, .formula = checked.sources->quote(negation.parts[0].span)});
      std::optional<policy::Statement> probe =
          probe_for(proof, proof.steps[id], statement, negation);
      if (!probe) {
        return doubts.back();
      }
      probe->owner.value = checked.pool.string(prefix + std::to_string(probes.size()));
      probe->role = role;
      probes.push_back(std::move(*probe));
    }
  }
  if (probes.empty()) {
    return std::nullopt;
  }
  const policy::CompiledPolicy compiled =
      extend(loaded.compiled, checked, probes, policy::StatementId{}, policy::Growth::any);
  engine::Solver solver(compiled.program, checked.pool);
  solver.set_filter(question.filter);
  for (std::size_t i = 0; i < probes.size(); ++i) {
    using Status = engine::Outcome::Status;
    const std::array names{probes[i].owner.value, proof.steps[doubts[i].step].member};
    const engine::Query query{
        .goal = {.rule = &compiled.roles->find(role)->goal, .constants = names.data()},
        .parameters = question.parameters};
    solver.pool().clear();
    if (const engine::GroundOutcome quick = solver.try_ground(query, allowance); quick.derivation) {
      allowance.steps -= std::min(allowance.steps, quick.steps);
    } else if (const engine::Outcome outcome = solver.solve(query, {.allowance = allowance});
               outcome.status == Status::proved) {
      allowance.steps -= std::min(allowance.steps, outcome.steps);
    } else {
      doubts[i].is_false = outcome.status == Status::refuted;
      if (doubts[i].is_false) {
        doubts[i].finding = "but it does";
      } else if (outcome.status == Status::conditional) {
        doubts[i].finding = "which depends on the missing parameter " +
                            checked.names->parameters[outcome.missing.front()].name;
      }
      return doubts[i];
    }
  }
  return std::nullopt;
}

}  // namespace rtcheck::authz
