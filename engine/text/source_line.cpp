#include "engine/text/source_line.hpp"

#include <algorithm>

#include "engine/text/unicode.hpp"

namespace rtcheck::engine {

std::size_t literal_length(std::string_view text) {
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') {
    end += text[end] == '\\' ? 2U : 1U;
  }
  return std::min(end + 1, text.size());
}

std::size_t comment_start(std::string_view line) {
  std::string_view rest = line;
  while (!rest.empty() && !rest.starts_with('#') && !rest.starts_with("//")) {
    rest.remove_prefix(rest.starts_with('"') ? literal_length(rest) : 1);
  }
  return line.size() - rest.size();
}

std::string on_one_line(std::string_view text) {
  constexpr std::size_t max_quoted_bytes = 400;
  std::string result;
  std::string_view rest = text;
  while (!rest.empty() && result.size() <= max_quoted_bytes) {
    std::size_t length = 1;
    if (rest.starts_with('#') || rest.starts_with("//")) {
      length = line_length(rest);
    } else if (rest.starts_with('"')) {
      length = literal_length(rest);
      result += rest.substr(0, length);
    } else if (rest[0] != ' ' && rest[0] != '\t' && rest[0] != '\n') {
      result += rest[0];
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
    rest.remove_prefix(length);
  }
  if (result.size() > max_quoted_bytes) {
    result = result.substr(0, character_start(result, max_quoted_bytes)) + "...";
  }
  return printable(result);
}

}  // namespace rtcheck::engine
