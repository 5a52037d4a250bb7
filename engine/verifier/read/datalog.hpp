#pragma once

#include "engine/verifier/read/node.hpp"
#include "engine/verifier/read/syntax.hpp"

namespace rtcheck::engine::read {

/// A rule, a fact or the declaration of an input.
WrittenRule read_rule(Node node, const Reader& reader);
WrittenProgram read_datalog(FileId file, const Reader& reader);

}  // namespace rtcheck::engine::read
