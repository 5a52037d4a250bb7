#pragma once

#include "engine/base/budget.hpp"
#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// A satisfiability check for conditions that read no role, over all values of their parameters and
/// variables.
class Satisfier {
 public:
  Satisfier(Policy policy, engine::Budget& budget);

  [[nodiscard]] engine::Budget& budget() const { return *budget_; }

  /// False only if the conditions provably never hold together. Their variables are those of
  /// `statement`.
  bool may_hold(std::vector<Formula> conditions, const Statement& statement);

  /// Translates a condition of `other` to this policy. Nullopt if this policy lacks one of its
  /// parameters.
  std::optional<Formula> translated(Formula condition, const Policy& other);

 private:
  Policy policy_;
  CompiledPolicy without_statements_;
  engine::Budget* budget_;
};

}  // namespace rtcheck::policy
