#pragma once

#include "authz/checker/proof.hpp"
#include "authz/library/proof_file/proof_names.hpp"
#include "authz/support/json/json_fields.hpp"

namespace rtcheck::authz {

/// Reads the `steps` of a proof, adding their values to the policy's pool. Throws a FormatError
/// unless each step is exactly what `step_json` would write, so that no field can show one thing
/// and be checked as another.
Proof read_steps(const JsonFields& document, const StatementNames& names, policy::Policy& checked);

}  // namespace rtcheck::authz
