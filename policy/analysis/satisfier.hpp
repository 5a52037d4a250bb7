#pragma once

#include "engine/base/budget.hpp"
#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// Decides conditions that read no role, over all values of their parameters and variables.
class Satisfier {
 public:
  Satisfier(Policy policy, engine::Budget& budget);

  [[nodiscard]] engine::Budget& budget() const { return *budget_; }

  /// False only if it is proved that they never hold together. They have the statement's variables.
  bool may_hold(std::vector<Formula> conditions, const Statement& statement);

  /// Another policy's condition. Nothing if this one lacks a parameter of it.
  std::optional<Formula> translated(Formula condition, const Policy& other);

 private:
  Policy policy_;
  CompiledPolicy without_statements_;
  engine::Budget* budget_;
};

}  // namespace rtcheck::policy
