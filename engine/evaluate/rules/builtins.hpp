#pragma once

#include "engine/evaluate/rules/branch.hpp"

namespace rtcheck::engine {

/// Runs a literal that reads no relation. It computes where its operands are constants and
/// leaves a constraint where they are not. Returns whether the branch goes on; any other way
/// to satisfy the literal is added to `forks`.
[[nodiscard]] bool apply_builtin(Evaluation& evaluation, Branch& branch, const Literal& literal,
                                 Branches& forks);

}  // namespace rtcheck::engine
