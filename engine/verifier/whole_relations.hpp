#pragma once

#include "engine/verifier/verifier.hpp"

namespace rtcheck::engine {

/// Both bounds of whole relations. They are exact if that takes only a fraction of the budget.
/// Otherwise they are those of the first attempt, since later ones are longer and no more
/// conclusive.
Contents evaluate_whole(Evaluation& evaluation, std::span<const RelationId> relations,
                        const Settings& settings);

}  // namespace rtcheck::engine
