#pragma once

#include "authz/command/shared/invocation.hpp"
#include "authz/command/shared/output.hpp"

namespace rtcheck::cli {

// These throw InputError.
ExitStatus run_command(const DecideOne& one, const Invocation& invocation);
ExitStatus run_command(const DecideBatch& batch, const Invocation& invocation);

}  // namespace rtcheck::cli
