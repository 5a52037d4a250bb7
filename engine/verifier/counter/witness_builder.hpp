#pragma once

#include <optional>

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

/// Translates a run into the program's own clauses and variables. A loop stays one witness step if
/// every variable changes by a constant in each round, and is unrolled otherwise. Nothing if that
/// fails.
std::optional<Witness> build_witness(const FlatProgram& flat, const System& system, const Run& run,
                                     Context& context);

}  // namespace rtcheck::engine::counter
