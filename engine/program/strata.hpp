#pragma once

#include "engine/program/program.hpp"

namespace rtcheck::engine {

/// Numbers the strongly connected components of the relations, so that each reads only itself
/// and lower ones.
IdVector<RelationId, Stratum> stratify(const Program& program);

}  // namespace rtcheck::engine
