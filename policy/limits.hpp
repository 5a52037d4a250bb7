#pragma once

#include <cstddef>

namespace rtcheck::policy {

// Input past one of these is refused with a message. docs/language.md lists them.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t max_nesting = 100;
inline constexpr std::size_t max_digits = 100'000;
inline constexpr std::size_t max_exponent = 10'000;
inline constexpr std::size_t max_threshold = 10'000;
inline constexpr std::size_t max_variables = 1024;
/// Of one role name. Each is a column in every statement of that name.
inline constexpr std::size_t max_attributes = 256;

}  // namespace rtcheck::policy
