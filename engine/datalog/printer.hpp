#pragma once

#include <functional>
#include <string>

#include "engine/base/value_pool.hpp"
#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// How the builtins D (difference) and M (product) are written. As operators, they leave their
/// names free for relations.
enum class Builtins : std::uint8_t { as_atoms, as_operators };

/// The program as `.dl` text, in the order of its origins, each under the comment that
/// `describe` gives it. A relation gets one more column for each parameter that it depends on.
std::string print_program(const Program& program, const ValuePool& pool,
                          const std::function<std::string(Origin)>& describe,
                          Builtins builtins = Builtins::as_atoms);

}  // namespace rtcheck::engine
