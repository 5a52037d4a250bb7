#pragma once

#include "authz/command/shared/invocation.hpp"
#include "authz/command/shared/output.hpp"

namespace rtcheck::cli {

/// False if the first word is none of these commands.
bool parse_trust_command(std::vector<std::string> words, Invocation& invocation);

// These throw InputError.
ExitStatus run_command(const Keygen& keygen, const Invocation& invocation);
ExitStatus run_command(const Sign& sign, const Invocation& invocation);
ExitStatus run_command(Inspect /*unused*/, const Invocation& invocation);
ExitStatus run_command(CheckProof /*unused*/, const Invocation& invocation);

}  // namespace rtcheck::cli
