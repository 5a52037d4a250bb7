#pragma once

#include "authz/load/loaded_policy.hpp"
#include "authz/proof/proof.hpp"
#include "engine/derivation/derivation.hpp"

namespace rtcheck::authz {

/// Retells a derivation statement by statement, folding the steps of helper relations into the
/// statements that they came from. The checker does not trust it.
class ProofBuilder {
 public:
  explicit ProofBuilder(const LoadedPolicy& loaded) : loaded_(&loaded) {}

  /// The result lasts until the next call.
  const Proof& build(const engine::Derivation& derivation);

 private:
  void add_step(const engine::Derivation& derivation, const engine::Step& step);
  void add_edge(const engine::Derivation& derivation, const engine::Step& step);
  void copy_variables(const engine::Rule& rule, engine::Values from, engine::Slice to);
  void absorb(const engine::Derivation& derivation, const engine::Step& step,
              engine::Slice variables);

  const LoadedPolicy* loaded_;
  Proof proof_;
  engine::IdVector<engine::StepId, ProofStepId> ids_;  // `none` for a helper's step.
};

}  // namespace rtcheck::authz
