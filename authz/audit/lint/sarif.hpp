#pragma once

#include "authz/audit/lint/lint.hpp"

namespace rtcheck::audit {

/// A SARIF 2.1.0 log, on one line.
std::string sarif_of(const Lint& lint, std::string_view tool_version);

}  // namespace rtcheck::audit
