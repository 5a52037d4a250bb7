#pragma once

#include <functional>
#include <string>

#include "engine/program/program.hpp"
#include "engine/value/value_pool.hpp"

namespace rtcheck::engine {

/// The program as `.dl` text, in the order of its origins, each under the comment that
/// `describe` gives it. A relation gets one more column for each parameter that it depends on.
std::string print_program(const Program& program, const ValuePool& pool,
                          const std::function<std::string(Origin)>& describe);

}  // namespace rtcheck::engine
