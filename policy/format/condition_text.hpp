#pragma once

#include <span>
#include <string>

#include "engine/constraints/tuple.hpp"
#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Translates constraint tuples over parameters back into a condition in policy syntax: their
/// disjunction. The result is `true` if some tuple has no constraint.
std::string condition_text(std::span<const engine::Tuple> alternatives, const Policy& policy,
                           const engine::ValuePool& pool);

/// The name of the value at a place in a tuple.
using ValueNames = std::function<std::string(const engine::Tuple&, std::size_t)>;

/// As above, for tuples over any values, which `name_of` names.
std::string condition_text(std::span<const engine::Tuple> alternatives, const ValueNames& name_of,
                           const engine::ValuePool& pool);

}  // namespace rtcheck::policy
