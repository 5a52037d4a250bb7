#pragma once

#include "engine/datalog/program_builder.hpp"
#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// Adds the rules for one statement. A choice, an exclusion or a threshold inside it becomes a
/// helper relation, so that choices do not multiply.
void compile_statement(StatementId id, const Statement& statement, const Policy& policy,
                       const RoleRelations& roles, engine::ProgramBuilder& builder);

}  // namespace rtcheck::policy
