#pragma once

#include <functional>
#include <optional>

#include "engine/evaluate/rules/evaluation.hpp"
#include "engine/evaluate/rules/settings.hpp"

namespace rtcheck::engine {

inline constexpr Bound first_bound{-32};

UnknownCause unknown_cause_of(const Imprecision& imprecision);

/// False if it is the deepest already.
bool deepen_bound(Pass& pass);

/// The first pass that the settings allow.
Pass first_pass(const Settings& settings);

/// Offers ever better passes for a goal's body, as long as `run` says that a better one could
/// help. Shortcuts are taken once the bound has cut a recursion, or at once if `pass` says so.
/// It is kept up to date, also for when this is interrupted.
void deepen(Evaluation& evaluation, const Rule& goal, Pass& pass, const std::function<bool()>& run);

}  // namespace rtcheck::engine
