#pragma once

#include <set>
#include <span>

#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine {

/// Those relations of one program that the text alone shows to lie within their namesakes in
/// another: the other has every rule that they rest on, up to the names of variables, and no
/// further ones where a negation could notice them. Inputs of one name count as the same.
std::set<RelationId> contained_by_text(const Module& module, std::span<const RelationId> narrow,
                                       std::span<const RelationId> wide);

}  // namespace rtcheck::engine
