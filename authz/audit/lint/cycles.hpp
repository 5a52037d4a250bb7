#pragma once

#include "authz/audit/questions/survey.hpp"

namespace rtcheck::audit {

/// Whether a part of a statement may depend on that statement.
bool leads_back(const policy::Formula& part, StatementId id, const Survey& survey);

}  // namespace rtcheck::audit
