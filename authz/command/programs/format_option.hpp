#pragma once

#include "authz/command/shared/usage.hpp"

namespace rtcheck::cli {

/// `--format`, for the commands that read programs. `rt` leaves the notation unset.
const CLI::Option* add_format(CLI::App& app, Invocation& invocation, bool reads_policies = false);

}  // namespace rtcheck::cli
