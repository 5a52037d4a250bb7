#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// How the declarations of two policies differ. The sentences are for people.
struct DeclarationChanges {
  /// The parameters that both policies have, but with different defaults.
  std::vector<std::string> defaults;
  std::vector<std::string> notes;
  /// Changes that may permit more, or less, to requesters who present credentials.
  std::vector<std::string> doubts;
};

/// Throws InputError if a parameter's type differs between the policies.
DeclarationChanges compare_declarations(const policy::Policy& before, const policy::Policy& after);

}  // namespace rtcheck::audit
