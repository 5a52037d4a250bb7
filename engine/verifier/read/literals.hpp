#pragma once

#include "engine/verifier/read/node.hpp"
#include "engine/verifier/read/syntax.hpp"

namespace rtcheck::engine::read {

/// An identifier, with its primes in one spelling.
std::string read_name(Node word);
Expression read_expression(Node node, const Reader& reader);
Condition read_atom(Node atom, const Reader& reader);
/// A body, or one literal of it. A chain such as `0 <= n < 10` gives several conditions.
Conditions read_conditions(Node node, const Reader& reader);

}  // namespace rtcheck::engine::read
