#pragma once

#include <optional>
#include <string>

#include "engine/text/diagnostics.hpp"
#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine {

/// The rules that a goal without columns rests on, as SMT-LIB Horn clauses that are satisfiable
/// exactly if it is unreachable. Reports an error and returns nothing if Horn clauses cannot
/// express the rules.
std::optional<std::string> smt2_text(const Module& module, RelationId goal,
                                     Diagnostics& diagnostics);

}  // namespace rtcheck::engine
