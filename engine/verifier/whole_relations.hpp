#pragma once

#include "engine/verifier/verifier.hpp"

namespace rtcheck::engine {

/// Exact if that takes at most a part of the budget. Otherwise the bounds are those of the first
/// attempt, since later ones are longer and no more conclusive.
Contents evaluate_whole(Evaluation& evaluation, std::span<const RelationId> relations,
                        const Settings& settings);

}  // namespace rtcheck::engine
