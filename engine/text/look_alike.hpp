#pragma once

#include <array>
#include <string>
#include <string_view>

namespace rtcheck::engine {

/// Two normal forms of a name. Names look alike if their first forms are equal, or their second.
/// Both forms drop invisible characters, and map Cyrillic and Greek letters to the Latin ones that
/// they resemble. The first also ignores letter case; the second maps `I` and `1` to `l`, and `0`
/// to `O`.
std::array<std::string, 2> skeletons_of(std::string_view name);

}  // namespace rtcheck::engine
