#pragma once

#include <cstddef>

#include "engine/text/limits.hpp"

namespace rtcheck::policy {

using engine::max_digits, engine::max_exponent, engine::max_threshold;

// Input past one of these is refused with a message. docs/limits.md lists them.
inline constexpr std::size_t max_variables = 1024;
/// Of one role name. Each is a column in every statement of that name.
inline constexpr std::size_t max_attributes = 256;
/// For a constant that a credential computes, as `9^9999` does in a few bytes.
inline constexpr std::size_t max_credential_digits = 1000;

/// For each kind of slip, since a program that makes one makes it in every statement.
inline constexpr std::size_t max_slip_warnings = 100;

}  // namespace rtcheck::policy
