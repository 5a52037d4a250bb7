#pragma once

#include "authz/library/decide/decision.hpp"
#include "authz/library/proof_file/proof_names.hpp"

namespace rtcheck::authz {

/// A permit as a self-contained JSON proof. `role` is the requested role, in policy syntax.
std::string proof_json(const Permit& permit, std::string_view role, const PolicyDigest& digest);

/// One item of the proof's `steps`.
std::string step_json(const Proof& proof, ProofStepId id, const policy::Policy& checked,
                      const engine::ValuePool& pool, const StatementNames& names);

/// The parameters that have values. One that credentials read as several types goes in `as_text`.
struct BoundParameters {
  BoundParameters(const policy::Policy& checked, const Question& question);

  std::vector<NamedValue> typed;
  std::vector<NamedValue> as_text;
};

}  // namespace rtcheck::authz
