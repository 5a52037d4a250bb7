#include "authz/audit/lint/cycles.hpp"

namespace rtcheck::audit {

bool leads_back(const policy::Formula& part, StatementId id, const Survey& survey) {
  const policy::CompiledPolicy& compiled = survey.decider().loaded().compiled;
  const policy::Statement& statement = survey.policy().statements.general(id);
  const auto stratum_of = [&](Value name) {
    return compiled.program.stratum(compiled.roles->relation_of(name));
  };
  bool names_lead_back = false;
  for_each_step(part, [&](const policy::Step& step) {
    names_lead_back |= stratum_of(step.role) == stratum_of(statement.role);
  });
  if (!names_lead_back) {
    return false;
  }
  policy::Cone cone(survey.terrain());
  cone.add(part, statement, statement.owner.value);
  return cone.statements().contains(id);
}

}  // namespace rtcheck::audit
