#pragma once

#include "engine/read/module.hpp"

namespace rtcheck::engine {

/// Whether the text alone shows that `wide` holds all of `narrow`: it has every rule that `narrow`
/// rests on, up to the names of variables, and no others where a negation could notice them.
/// Relations correspond by name, inputs too.
bool has_all_rules_of(const Module& module, RelationId wide, RelationId narrow);

}  // namespace rtcheck::engine
