#pragma once

#include "authz/cli/programs/input.hpp"
#include "authz/cli/shared/output.hpp"
#include "engine/verify/verifier.hpp"

namespace rtcheck::cli {

/// Prints the verdict with its evidence, as text or JSON.
ExitStatus print_report(const engine::Report& report, const Verify& verify,
                        const Invocation& invocation, const ProgramInput& input,
                        const engine::ValuePool& pool);

}  // namespace rtcheck::cli
