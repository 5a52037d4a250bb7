#pragma once

#include "authz/command/shared/invocation.hpp"
#include "authz/command/shared/output.hpp"

namespace rtcheck::cli {

ExitStatus run_command(Compile /*unused*/, const Invocation& invocation);

}  // namespace rtcheck::cli
