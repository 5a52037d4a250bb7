#pragma once

#include <span>
#include <string>

#include "engine/constraints/tuple.hpp"
#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Tuples over parameters alone, translated back into a condition that a policy could hold.
/// It is `true` if one of them has no constraint.
std::string condition_text(std::span<const engine::Tuple> alternatives, const Policy& policy,
                           const engine::ValuePool& pool);

/// The name of the value at a place in a tuple.
using ValueNames = std::function<std::string(const engine::Tuple&, std::size_t)>;

/// Likewise, for tuples of any values.
std::string condition_text(std::span<const engine::Tuple> alternatives, const ValueNames& name_of,
                           const engine::ValuePool& pool);

}  // namespace rtcheck::policy
