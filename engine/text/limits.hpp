#pragma once

#include <cstddef>

namespace rtcheck::engine {

// Input that exceeds one of these limits is refused with a message. The docs list them.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t max_nesting = 100;
inline constexpr std::size_t max_digits = 100'000;
inline constexpr std::size_t max_exponent = 10'000;
inline constexpr std::size_t max_threshold = 10'000;
inline constexpr std::size_t max_rules_times_counters = 500'000;

}  // namespace rtcheck::engine
