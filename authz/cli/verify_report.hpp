#pragma once

#include "authz/cli/output.hpp"
#include "authz/cli/program_input.hpp"
#include "engine/verify/verifier.hpp"

namespace rtcheck::cli {

/// Prints the verdict with its evidence, as text or JSON.
ExitStatus print_report(const engine::Report& report, const Verify& verify,
                        const Invocation& invocation, const ProgramInput& input,
                        const engine::ValuePool& pool);

}  // namespace rtcheck::cli
