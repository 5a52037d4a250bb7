#pragma once

#include <optional>
#include <string_view>

#include "engine/datalog/program.hpp"
#include "engine/verifier/evidence/witness.hpp"

namespace rtcheck::engine {

/// Replays a witness against the clauses as they were read, and says what is wrong with it, if
/// anything. The last step must derive the tuple.
///
/// The checker shares no evaluation code with the engine and does its own arithmetic. A loop is
/// checked by induction, for all its rounds at once. Negated atoms are taken on trust.
std::optional<std::string_view> fault_in(const Witness& witness, RelationId relation, Values tuple,
                                         const Program& program, const ValuePool& pool);

}  // namespace rtcheck::engine
