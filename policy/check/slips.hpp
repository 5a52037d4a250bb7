#pragma once

#include <span>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Warns of valid statements that are likely to grant more than was meant. `policy.names->uses`
/// must include them.
void warn_of_slips(std::span<const Statement> statements, const Policy& policy,
                   Diagnostics& diagnostics);

}  // namespace rtcheck::policy
