#pragma once

#include "authz/checker/proof.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "engine/evaluate/derivation/step_log.hpp"

namespace rtcheck::authz {

/// Translates the engine's derivation into a proof over the policy's statements, folding the steps
/// of helper relations into the statements that they came from. The checker does not trust it.
class ProofBuilder {
 public:
  explicit ProofBuilder(const LoadedPolicy& loaded)
      : statements_(&loaded.checked.statements), roles_(&*loaded.compiled.roles) {}

  /// The result lasts until the next call.
  const Proof& build(engine::DerivationRef derivation);

 private:
  using Entry = engine::StepLog::Entry;

  void add_step(const Entry& entry);
  void complete(const Entry& entry, ProofStep& step);
  void copy_variables(const engine::Rule& rule, engine::Values from, engine::Slice to);
  void absorb(const Entry& entry, engine::Slice variables);
  [[nodiscard]] engine::LogId stated(engine::LogId id) const;
  void need(engine::LogId premise);

  const policy::StatementList* statements_;
  const policy::RoleRelations* roles_;
  const engine::StepLog* log_ = nullptr;
  Proof proof_;
  /// `none` for a step that is not needed, or not yet known to be.
  engine::IdArena<engine::LogId, ProofStepId> ids_;
};

}  // namespace rtcheck::authz
