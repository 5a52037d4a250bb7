#pragma once

#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

Statement read_statement(Node node, Scope scope);

}  // namespace rtcheck::policy
