#pragma once

#include "policy/check/role_uses.hpp"

namespace rtcheck::policy {

/// Warns if no test accepts the type of an attribute that the statement sets.
std::optional<Diagnostic> untestable_type(const Attribute& attribute, const AttributeTests& tests,
                                          const Statement& statement, const Policy& policy);

/// Warns of the attributes in a head that would grant by having no effect: a ban's that fails every
/// test, and a limit that nothing tests.
void check_attributes(const Statement& statement, const Policy& policy, Diagnostics& diagnostics);

}  // namespace rtcheck::policy
