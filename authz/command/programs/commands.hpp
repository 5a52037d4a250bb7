#pragma once

#include "authz/command/shared/invocation.hpp"
#include "authz/command/shared/output.hpp"

namespace rtcheck::cli {

/// False if the first word is none of these commands. Also parses `diff` for policies.
bool parse_program_command(std::vector<std::string> words, Invocation& invocation);

// These throw InputError.
ExitStatus run_command(const Verify& verify, const Invocation& invocation);
ExitStatus run_command(const Eval& eval, const Invocation& invocation);
ExitStatus run_command(const Finite& finite, const Invocation& invocation);
ExitStatus run_command(const Diff& diff, const Invocation& invocation);

}  // namespace rtcheck::cli
