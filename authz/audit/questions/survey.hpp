#pragma once

#include "authz/decide/decider.hpp"
#include "authz/load/input_error.hpp"
#include "policy/reach/cone.hpp"

namespace rtcheck::audit {

using authz::InputError;
using engine::Value;
using policy::Role, policy::StatementId;

using Parameters = std::map<std::string, rtcheck::Value>;

inline std::string interruption_text(const engine::Interrupted& interrupted,
                                     const engine::Allowance& allowance) {
  return interrupted.cause() == engine::Interruption::budget
             ? "the budget of " + std::to_string(allowance.steps) + " steps ran out"
             : "it was stopped before the end";
}

/// A policy as an audit walks it: for any values of its parameters, and within one budget.
class Survey {
 public:
  Survey(const authz::Decider& decider, engine::Budget& budget)
      : decider_(decider), pool_(&policy().pool), budget_(budget) {}

  [[nodiscard]] const authz::Decider& decider() const { return decider_; }
  [[nodiscard]] const policy::Policy& policy() const { return decider_.loaded().checked; }
  [[nodiscard]] const policy::RoleIndex& index() const { return decider_.index(); }
  [[nodiscard]] const engine::ValuePool& pool() const { return pool_; }
  [[nodiscard]] engine::Budget& budget() const { return budget_; }
  [[nodiscard]] policy::Terrain terrain() const {
    return {.index = index(), .pool = pool_, .budget = budget_};
  }

  /// It lasts until the next new name.
  [[nodiscard]] std::string_view text(Value name) const { return pool_.text(name); }
  Value name(std::string_view text) { return pool_.string(text); }
  Value principal(std::string_view text) { return policy().canonical(name(text)); }

 private:
  const authz::Decider& decider_;
  engine::ValuePool pool_;
  engine::Budget& budget_;
};

}  // namespace rtcheck::audit
