#pragma once

#include "authz/command/programs/input.hpp"
#include "authz/command/shared/output.hpp"
#include "engine/verifier/verifier.hpp"

namespace rtcheck::cli {

/// Prints the verdict with its evidence, as text or JSON.
ExitStatus print_report(const engine::Report& report, const Verify& verify,
                        const Invocation& invocation, const ProgramInput& input,
                        const engine::ValuePool& pool);

}  // namespace rtcheck::cli
