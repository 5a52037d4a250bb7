#pragma once

#include "engine/base/value_pool.hpp"
#include "policy/syntax/ast.hpp"
#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

/// A statement applies for every value of a variable that nothing restricts, so a mistyped one
/// would grant too much. Each must be bound wherever it is used, and used twice.
void check_bindings(const Statement& statement, const engine::ValuePool& pool,
                    Diagnostics& diagnostics);

}  // namespace rtcheck::policy
