#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/budget.hpp"

namespace rtcheck::engine {

/// In a pattern, `*` is any run of characters and everything else stands for itself.
bool matches_pattern(std::string_view text, std::string_view pattern);

struct PatternTest {
  std::string_view pattern;
  bool matches = true;
};

/// Up to `wanted` different strings that pass every test. Fewer means that there are no others.
std::vector<std::string> strings_passing(std::span<const PatternTest> tests, std::size_t wanted,
                                         Budget& budget);

}  // namespace rtcheck::engine
