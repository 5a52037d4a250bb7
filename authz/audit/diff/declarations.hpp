#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// How the declarations of two policies differ. The sentences are for people.
struct DeclarationChanges {
  /// The parameters of both that a request which omits them gives different values.
  std::vector<std::string> defaults;
  std::vector<std::string> notes;
  /// What may permit more, or less, to those who present credentials.
  std::vector<std::string> doubts;
};

/// Throws InputError if a parameter has different types.
DeclarationChanges compare_declarations(const policy::Policy& before, const policy::Policy& after);

}  // namespace rtcheck::audit
