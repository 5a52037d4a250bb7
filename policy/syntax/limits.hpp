#pragma once

#include <cstddef>

#include "engine/text/limits.hpp"

namespace rtcheck::policy {

using engine::max_digits, engine::max_exponent, engine::max_threshold;

// Input past one of these limits is refused with a message. docs/reference/limits.md lists them.
inline constexpr std::size_t max_variables = 1024;
/// Per role name. Each attribute is a column in every statement of that name.
inline constexpr std::size_t max_attributes = 256;
/// For a constant that a credential computes, as `9^9999` does in a few bytes.
inline constexpr std::size_t max_credential_digits = 1000;

/// Per kind of slip, since a policy generator that makes one repeats it in every statement.
inline constexpr std::size_t max_slip_warnings = 100;

}  // namespace rtcheck::policy
