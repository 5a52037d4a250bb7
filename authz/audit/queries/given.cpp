#include "authz/audit/queries/given.hpp"

#include "authz/library/decide/parameters.hpp"

namespace rtcheck::audit {

std::vector<Diagnostic> check_values(const authz::Decider& decider, const Parameters& given) {
  Answer trial = decider.answer({.with = given}, {.budget = 1});
  if (trial.verdict == Verdict::error) {
    throw InputError(std::move(trial.diagnostics));
  }
  return std::move(trial.diagnostics);
}

std::int64_t time_of_request(const authz::Decider& decider, const Parameters& given) {
  const policy::Policy& checked = decider.loaded().checked;
  std::vector<Diagnostic> warnings = check_values(decider, given);
  if (checked.clock() == engine::none<engine::ParameterId>) {
    return authz::current_time();
  }
  engine::ValuePool pool(&checked.pool);
  authz::ParameterValues values(checked);
  const Value now = values.bind({.with = given}, pool, warnings)[engine::index_of(checked.clock())];
  if (!now.is_small()) {
    throw InputError("the value of `now` is too large", "give a time, as in `now=2027-01-01`");
  }
  return now.as_small();
}

}  // namespace rtcheck::audit
