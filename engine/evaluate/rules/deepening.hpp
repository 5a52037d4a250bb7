#pragma once

#include <functional>
#include <optional>

#include "engine/evaluate/rules/evaluation.hpp"
#include "engine/evaluate/rules/settings.hpp"

namespace rtcheck::engine {

inline constexpr Bound first_bound{-32};

UnknownCause unknown_cause_of(const Imprecision& imprecision);

/// Moves the pass's bound further from zero. False if the bound is already the deepest.
bool deepen_bound(Pass& pass);

/// The first pass that the settings allow.
Pass first_pass(const Settings& settings);

/// Iterative deepening: calls `run` with ever more precise settings in `pass`, for as long as it
/// returns true to say that a better pass could help. Accelerations are tried once the bound has
/// cut a recursion, or from the start if `pass.is_accelerated`. `pass` is always the latest one
/// tried, also after an interruption.
void deepen(Evaluation& evaluation, const Rule& goal, Pass& pass, const std::function<bool()>& run);

}  // namespace rtcheck::engine
