#pragma once

#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

Formula read_condition(Node node, Scope& scope);
Formula read_body(Node node, Scope& scope);

}  // namespace rtcheck::policy
