#include "authz/audit/safety/policy_builder.hpp"

#include "policy/compile/compiler.hpp"

namespace rtcheck::audit {

PolicyBuilder::PolicyBuilder(policy::Policy base, engine::Budget& budget)
    : policy_(std::move(base)), budget_(budget) {
  budget_.spend(1000 + (10 * policy_.names->roles.size()));
  policy_.statements = {};
  policy_.names.detach();
}

void PolicyBuilder::add(const policy::PlainStatement& statement) {
  budget_.spend(1);
  policy_.statements.add(statement);
}

void PolicyBuilder::add(policy::Statement statement) {
  budget_.spend(20);
  const auto note = [&](Value name, const auto& columns) {
    policy::RoleName& role = policy_.names->roles[name];
    for (const auto& column : columns) {
      role.attributes.try_emplace(column.name);
    }
  };
  for_each_role_use(statement, note);
  number_formulas(statement);
  policy_.statements.add(std::move(statement));
}

std::unique_ptr<const authz::Decider> PolicyBuilder::finish() && {
  for (const policy::StatementList::Form& form : policy_.statements.forms()) {
    for (const Value name : {form.role, form.body_role}) {
      if (!name.is_unbound()) {
        policy_.names->roles.try_emplace(name);
      }
    }
  }
  policy_.pool.freeze();
  policy_.statements.freeze();
  policy::CompiledPolicy compiled = compile(policy_);
  return std::make_unique<const authz::Decider>(std::make_shared<const authz::LoadedPolicy>(
      authz::LoadedPolicy{.checked = std::move(policy_), .compiled = std::move(compiled)}));
}

}  // namespace rtcheck::audit
