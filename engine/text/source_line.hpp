#pragma once

#include <string>
#include <string_view>

namespace rtcheck::engine {

/// The length of the string literal that the text starts with.
std::size_t literal_length(std::string_view text);

/// Where the comment on a line of source text starts; its length if it has none.
std::size_t comment_start(std::string_view line);

/// Source text without comments and line breaks, and shortened if it is very long.
std::string on_one_line(std::string_view text);

}  // namespace rtcheck::engine
