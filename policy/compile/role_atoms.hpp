#pragma once

#include <functional>

#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"
#include "policy/compile/rule_writer.hpp"

namespace rtcheck::policy {

/// Requires that a term has the type of an expression, which is also given as a term.
using SameSort = std::function<void(engine::Term, const Expression&, engine::Term)>;

/// Writes the atom for one step of a role, and the tests of its attributes. The role must have
/// every attribute that is tested.
void write_step(RuleWriter& rule, const RoleRelation& role, const Step& step, engine::Term owner,
                engine::Term member, const engine::ValuePool& pool,
                const SameSort& require_same_sort);

}  // namespace rtcheck::policy
