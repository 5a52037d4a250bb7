#pragma once

#include <optional>

#include "authz/checker/proof.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "engine/base/budget.hpp"

namespace rtcheck::authz {

struct UnconfirmedAbsence {
  ProofStepId step;
  /// What the step takes not to hold.
  std::string formula;
  /// Otherwise the engine could not settle it.
  bool is_false = false;
  /// As the end of a sentence.
  std::string finding = "which could not be confirmed";
};

/// Has the engine prove each absence that a checked proof assumes, all within one allowance. Gives
/// the first that it cannot. The policy has the proof's values in its pool.
std::optional<UnconfirmedAbsence> confirm_absences(const Proof& proof, const Question& question,
                                                   LoadedPolicy loaded,
                                                   engine::Allowance allowance);

}  // namespace rtcheck::authz
