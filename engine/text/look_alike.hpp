#pragma once

#include <array>
#include <string>
#include <string_view>

namespace rtcheck::engine {

/// Two names look alike if they share the first of these, or the second. Both leave out what does
/// not show, and read Cyrillic and Greek letters as the Latin ones that they resemble. The first
/// also ignores letter case, and the second takes `I` and `1` for `l`, and `0` for `O`.
std::array<std::string, 2> skeletons_of(std::string_view name);

}  // namespace rtcheck::engine
