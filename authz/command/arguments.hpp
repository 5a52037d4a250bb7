#pragma once

#include "authz/command/shared/invocation.hpp"

namespace rtcheck::cli {

/// The words after the program's name.
Invocation parse_arguments(std::vector<std::string> words);

}  // namespace rtcheck::cli
