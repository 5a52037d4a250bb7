#pragma once

#include <set>
#include <vector>
#include "authz/library/decide/decider.hpp"
#include "authz/library/decide/settings.hpp"
#include "authz/support/input_error.hpp"
#include "policy/analysis/cone.hpp"

namespace rtcheck::audit {

using authz::InputError;
using engine::Value;
using policy::Role, policy::StatementId;

using Parameters = std::map<std::string, rtcheck::Value>;
/// The parameters that requests leave out, so that each has its default or is missing.
using Omitted = std::set<std::string>;

inline std::string interruption_text(const engine::Interrupted& interrupted,
                                     const engine::Allowance& allowance) {
  return interrupted.cause() == engine::Interruption::budget
             ? "the budget of " + std::to_string(allowance.steps) + " steps ran out"
             : "it was stopped before the end";
}

inline Cause cause_of(const engine::Interrupted& interrupted) {
  return authz::cause_of(engine::unknown_cause_of(interrupted.cause()));
}

inline Diagnostic uncounted_credentials(std::string hint) {
  return {.severity = Severity::warning,
          .message = "the policy has keys, and their credentials are not counted",
          .hint = std::move(hint)};
}

/// A policy under audit, with a budget and the parameter values that the user gave. The other
/// parameters range over all values.
class AuditedPolicy {
 public:
  /// The given values must be valid.
  AuditedPolicy(const authz::Decider& decider, engine::Budget& budget, Parameters given = {});

  [[nodiscard]] const authz::Decider& decider() const { return decider_; }
  [[nodiscard]] const policy::Policy& policy() const { return decider_.loaded().checked; }
  [[nodiscard]] const policy::RoleIndex& index() const { return decider_.index(); }
  [[nodiscard]] const engine::ValuePool& pool() const { return pool_; }
  [[nodiscard]] engine::Budget& budget() const { return budget_; }
  /// The steps allowed for one query, so that a hard one leaves some budget for the others.
  [[nodiscard]] std::uint64_t share() const { return 1 + (budget_.left() / 4); }
  [[nodiscard]] const Parameters& given() const { return given_; }
  [[nodiscard]] policy::RoleSearchContext search_context() const {
    return {.index = index(), .pool = pool_, .budget = budget_, .parameters = values_};
  }
  /// By ParameterId: the given values, and the defaults of those that are omitted.
  std::vector<Value> values_in(engine::ValuePool& pool, const Omitted& omitted) const;

  /// The view is valid until the next new name is interned.
  [[nodiscard]] std::string_view text(Value name) const { return pool_.text(name); }
  Value name(std::string_view text) { return pool_.string(text); }
  Value principal(std::string_view text) { return policy().canonical(name(text)); }

 private:
  const authz::Decider& decider_;
  engine::ValuePool pool_;
  engine::Budget& budget_;
  Parameters given_;
  std::vector<Value> values_;
};

}  // namespace rtcheck::audit
