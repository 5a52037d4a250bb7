#pragma once

#include "authz/checker/proof.hpp"
#include "authz/library/proof_file/proof_names.hpp"
#include "authz/support/json/json_fields.hpp"

namespace rtcheck::authz {

/// The `steps` of a proof, with their values added to the policy's pool. Throws a FormatError
/// unless each is just what `step_json` writes for it, so that no field says one thing and stands
/// for another.
Proof read_steps(const JsonFields& document, const StatementNames& names, policy::Policy& checked);

}  // namespace rtcheck::authz
