#pragma once

#include <string>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

// These are equal, in any two policies, only for what means the same. They are not for people: the
// order of parts and sides, the names of variables and the spelling of constants make no
// difference.
std::string normal_text(const Formula& formula, const Statement& statement, const Policy& policy);
std::string normal_head(const Statement& statement, const Policy& policy);

inline std::string normal_text(const Statement& statement, const Policy& policy) {
  return normal_head(statement, policy) + normal_text(statement.body, statement, policy);
}

}  // namespace rtcheck::policy
