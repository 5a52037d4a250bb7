#pragma once

#include "engine/verifier/read/syntax.hpp"

namespace rtcheck::engine::read {

/// Line `n` becomes the relation `Ln`, which holds the variables' values just before it runs.
/// `End` holds them after the last line, if the program can run past it.
WrittenProgram read_goto_program(FileId file, const Reader& reader);

}  // namespace rtcheck::engine::read
