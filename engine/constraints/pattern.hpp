#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <functional>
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

/// A class of strings that the given patterns cannot tell apart.
struct StringKind {
  /// Whether each pattern matches these strings.
  std::vector<bool> matches;
  std::string example;
};

/// Every kind that has a string which is not taken. Only finitely many may be taken.
std::vector<StringKind> kinds_of_strings(std::span<const std::string_view> patterns,
                                         const std::function<bool(std::string_view)>& is_taken,
                                         Budget& budget);

/// Whether a string would pass for a name: it is neither empty nor a bare type such as `user:`.
inline bool looks_like_name(std::string_view text) { return !text.empty() && !text.ends_with(':'); }

}  // namespace rtcheck::engine
