#pragma once

#include "authz/command/shared/invocation.hpp"

namespace rtcheck::cli {

/// `words` are the arguments after the program's name.
Invocation parse_arguments(std::vector<std::string> words);

}  // namespace rtcheck::cli
