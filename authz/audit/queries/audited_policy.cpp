#include "authz/audit/queries/audited_policy.hpp"

#include "authz/library/decide/parameters.hpp"

namespace rtcheck::audit {

AuditedPolicy::AuditedPolicy(const authz::Decider& decider, engine::Budget& budget,
                             Parameters given)
    : decider_(decider),
      pool_(&policy().pool),
      budget_(budget),
      given_(std::move(given)),
      values_(values_in(pool_, {})) {}

std::vector<Value> AuditedPolicy::values_in(engine::ValuePool& pool, const Omitted& omitted) const {
  std::vector<Diagnostic> unused;
  authz::ParameterValues request(policy());
  const engine::Values bound = request.bind({.with = given_}, pool, unused);
  std::vector<Value> values;
  for (const policy::Parameter& parameter : policy().names->parameters) {
    const bool is_settled = given_.contains(parameter.name) || omitted.contains(parameter.name);
    values.push_back(is_settled ? bound[values.size()] : Value::unbound());
  }
  return values;
}

}  // namespace rtcheck::audit
