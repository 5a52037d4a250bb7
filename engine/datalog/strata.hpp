#pragma once

#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// Numbers the strongly connected components of the relations, so that each reads only itself
/// and lower ones.
IdVector<RelationId, Stratum> stratify(const Program& program);

/// The roots and all that they read, by stratum, the lowest first.
std::vector<std::vector<RelationId>> strata_below(const Program& program,
                                                  std::span<const RelationId> roots);

/// Whether a relation reads itself, directly or through others.
bool is_recursive(const Program& program, RelationId relation);

/// Whether a relation rests on a negated atom, directly or through others.
bool negates(const Program& program, RelationId relation);

}  // namespace rtcheck::engine
