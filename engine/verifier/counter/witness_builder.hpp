#pragma once

#include <optional>

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

/// Retells a run in the program's own clauses and variables. A loop stays one episode if all of
/// them move along lines, and is written out otherwise. Nothing if that fails.
std::optional<Witness> build_witness(const FlatProgram& flat, const System& system, const Run& run,
                                     Context& context);

}  // namespace rtcheck::engine::counter
