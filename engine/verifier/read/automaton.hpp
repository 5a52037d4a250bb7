#pragma once

#include "engine/verifier/read/syntax.hpp"

namespace rtcheck::engine::read {

/// Each state becomes a relation over the counters, and each transition a rule.
WrittenProgram read_automaton(FileId file, const Reader& reader);

}  // namespace rtcheck::engine::read
