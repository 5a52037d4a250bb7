#pragma once

#include "authz/command/shared/output.hpp"
#include "authz/library/decide/decider.hpp"
#include "authz/support/input_file.hpp"

namespace rtcheck::cli {

/// Prints one JSON line for each line of the input that is not blank. Answers are flushed before
/// waiting for more, so another program can hold a conversation over a pipe.
ExitStatus decide_batch(const authz::Decider& decider, authz::InputFile input,
                        const Options& options);

}  // namespace rtcheck::cli
