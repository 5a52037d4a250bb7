#include "tests/support/proved.hpp"

#include "authz/library/decide/parameters.hpp"
#include "authz/library/decide/proof_builder.hpp"
#include "policy/compile/compiler.hpp"

namespace rtcheck::test {

Proved::Proved(const std::string& text)
    : loaded_(load(text)), solver_(loaded_->compiled.program, loaded_->checked.pool) {}

bool Proved::prove(const std::string& owner, const std::string& role, const std::string& member,
                   const With& with) {
  std::vector<Diagnostic> ignored;
  authz::ParameterValues binder(checked());
  const engine::Values values = binder.bind({.with = with}, solver_.pool(), ignored);
  parameters_.assign(values.begin(), values.end());
  member_ = text(member);
  role_ = {
      .kind = policy::Formula::Kind::membership,
      .operands = {{.kind = policy::Expression::Kind::member}, policy::Expression::of(text(owner))},
      .path = {{.role = text(role)}}};
  const auto goal = compile_goal(role_, member_, checked(), loaded_->compiled, pool());
  const engine::Outcome outcome =
      goal ? solver_.solve({.goal = goal->clause(), .parameters = parameters_},
                           {.allowance = {.steps = 1'000'000}})
           : engine::Outcome{};
  if (outcome.derivation) {
    proof_ = authz::ProofBuilder(*loaded_).build(outcome.derivation);
  }
  return static_cast<bool>(outcome.derivation);
}

bool Proved::accepts(const authz::Proof& candidate) {
  return !authz::Checker(checked()).check(
      candidate, {.role = &role_, .member = member_, .parameters = parameters_, .pool = &pool()});
}

}  // namespace rtcheck::test
