#pragma once

#include <optional>
#include <string>

#include "engine/text/diagnostics.hpp"
#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine {

/// The rules that a goal without columns rests on, as SMT-LIB Horn clauses that are satisfiable
/// exactly if it is unreachable. Nothing, after an error, if such clauses cannot say it.
std::optional<std::string> smt2_text(const Module& module, RelationId goal,
                                     Diagnostics& diagnostics);

}  // namespace rtcheck::engine
