#pragma once

#include "policy/syntax/scope.hpp"

namespace rtcheck::policy {

/// Skips the nodes that only wrap another one: precedence levels and parentheses.
Node unwrapped(Node node);

/// Reads a value, folding what is constant. After an error the result is a placeholder.
Expression read_expression(Node node, Scope& scope);

/// A value or a list. Unbound if it is not a constant.
Value read_constant(Node node, Scope& scope);

}  // namespace rtcheck::policy
