#pragma once

#include "authz/json/json_fields.hpp"
#include "authz/portable/proof_names.hpp"
#include "authz/proof/proof.hpp"

namespace rtcheck::authz {

/// The `steps` of a proof, with their values added to the policy's pool. Throws a Refusal unless
/// each is just what `step_json` writes for it, so that no field says one thing and stands for
/// another.
Proof read_steps(const JsonFields& document, const StatementNames& names, policy::Policy& checked);

}  // namespace rtcheck::authz
