#pragma once

#include <string>

#include "engine/constraints/tuple.hpp"
#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine {

/// Such as `Go("Omaha", 0, _)`, where `_` stands for whatever is no constant.
std::string atom_text(std::string_view name, Values values, const ValuePool& pool);

/// A constraint tuple as a `.dl` rule with no atom in its body, with its line break.
std::string tuple_text(std::string_view name, const Signature& signature, const Tuple& tuple,
                       const ValuePool& pool);

/// A rule for a relation that has no tuple.
std::string no_tuple_text(std::string_view name, const Signature& signature);

}  // namespace rtcheck::engine
