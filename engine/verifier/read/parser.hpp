#pragma once

#include <functional>

#include "engine/text/diagnostics.hpp"
#include "engine/verifier/read/node.hpp"

namespace rtcheck::engine::read {

/// What a text consists of.
enum class Items : std::uint8_t { rules, automaton, lines, one_query, one_value };

/// Calls `visit` on each item, and recovers from syntax errors. A node is valid only during its
/// visit.
void parse(const Sources& sources, FileId file, Items items, Diagnostics& diagnostics,
           const std::function<void(Node)>& visit);

}  // namespace rtcheck::engine::read
