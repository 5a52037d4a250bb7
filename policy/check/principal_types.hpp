#pragma once

#include "engine/base/value_pool.hpp"
#include "policy/syntax/ast.hpp"
#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

/// `doc:?d` binds the whole principal, so `?d like "legal-*"` never holds and its negation
/// always does. Reports the tests of the owner, or of a member from `type:*`, that its type rules
/// out.
void check_principal_types(const Statement& statement, const engine::ValuePool& pool,
                           Diagnostics& diagnostics);

}  // namespace rtcheck::policy
