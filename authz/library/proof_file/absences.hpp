#pragma once

#include <optional>

#include "authz/checker/proof.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "engine/base/budget.hpp"

namespace rtcheck::authz {

struct UnconfirmedAbsence {
  ProofStepId step;
  /// The text of the formula that the step assumes to be false.
  std::string formula;
  /// True if the assumption is refuted; false if the engine could not settle it.
  bool is_false = false;
  /// Worded as the end of a sentence.
  std::string finding = "which could not be confirmed";
};

/// Has the engine prove each absence that a checked proof assumes, all within one allowance.
/// Returns the first that it cannot prove. The policy's pool must hold the proof's values.
std::optional<UnconfirmedAbsence> confirm_absences(const Proof& proof, const Question& question,
                                                   LoadedPolicy loaded,
                                                   engine::Allowance allowance);

}  // namespace rtcheck::authz
