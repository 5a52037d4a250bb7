#pragma once

#include <optional>
#include <string_view>

#include "authz/checker/named_choices.hpp"
#include "authz/checker/proof.hpp"
#include "policy/check/policy.hpp"

namespace rtcheck::authz {

/// Why the checker did not accept a proof.
struct Rejection {
  /// `none` if the steps are sound but do not answer the question.
  ProofStepId step;
  std::string_view reason;
  /// The checker ran out of budget, so the proof may still be valid.
  bool is_over_budget = false;
};

/// Replays a proof against the checked policy. It shares no evaluation code with the compiler or
/// the engine, and does its own arithmetic and pattern matching. It trusts the engine for one
/// thing: the absences that the proof lists (see ProofStep). Not thread-safe.
class Checker {
 public:
  explicit Checker(const policy::Policy& checked) : policy_(&checked) {}

  /// Nullopt if the proof is valid.
  [[nodiscard]] std::optional<Rejection> check(const Proof& proof, const Question& question) const;

 private:
  const policy::Policy* policy_;
  mutable NamedChoices choices_;
};

}  // namespace rtcheck::authz
