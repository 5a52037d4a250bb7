#pragma once

#include <set>
#include <span>

#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine {

/// The relations of one program (`narrow` and all that it reads) that are syntactically contained
/// in their namesakes in another (`wide`): the other has every rule that they depend on, up to the
/// names of variables, and no further rules where a negation could notice them. Inputs of one name
/// count as the same.
std::set<RelationId> contained_by_text(const Module& module, std::span<const RelationId> narrow,
                                       std::span<const RelationId> wide);

}  // namespace rtcheck::engine
