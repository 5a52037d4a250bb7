#pragma once

#include "authz/cli/arguments.hpp"
#include "authz/cli/shared/output.hpp"

namespace rtcheck::cli {

ExitStatus run_command(Compile /*unused*/, const Invocation& invocation);

}  // namespace rtcheck::cli
