#include "engine/text/syntax_error.hpp"

#include <fmt/core.h>

#include "engine/text/limits.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

/// A word, an arrow or one character.
std::string_view first_token(std::string_view text) {
  constexpr std::size_t longest = 40;
  if (text.starts_with("<-")) {
    return text.substr(0, 2);
  }
  std::size_t length = 0;
  for (auto next = first_character(text); next && length < longest;
       next = first_character(text.substr(length))) {
    if (!continues_identifier(next->code)) {
      return text.substr(0, length == 0 ? next->bytes : length);
    }
    length += next->bytes;
  }
  return text.substr(0, length);
}

std::string description_of(std::string_view token) {
  const auto first = first_character(token);
  if (!first) {
    return "the end of the text";
  }
  if (ends_line(first->code)) {
    return "the end of the line";
  }
  const bool is_visible = display_width(token) > 0 && !is_white_space(first->code);
  return is_visible ? fmt::format("`{}`", token)
                    : fmt::format("U+{:04X}", static_cast<std::uint32_t>(first->code));
}

/// What is missing belongs to the line that lacks it, not to whatever comes next.
Span span_of(const ParsePosition& position) {
  const auto& [file, text, stop, next] = position;
  const std::string_view token = first_token(text.substr(next));
  const bool is_far =
      token.empty() || text.substr(stop, next - stop).find('\n') != std::string_view::npos;
  return {.file = file,
          .begin = static_cast<std::uint32_t>(is_far ? stop : next),
          .end = static_cast<std::uint32_t>(is_far ? stop : next + token.size())};
}

}  // namespace

Diagnostic expectation_error(const ParsePosition& position, Wording wording) {
  return {.severity = Severity::error,
          .span = span_of(position),
          .message = fmt::format("expected {}, found {}", wording.wanted,
                                 description_of(first_token(position.text.substr(position.next)))),
          .hint = std::string(wording.hint)};
}

Diagnostic nesting_error(const ParsePosition& position, std::string_view hint) {
  return {.severity = Severity::error,
          .span = span_of(position),
          .message = fmt::format("this is nested more than {} deep", max_nesting),
          .hint = std::string(hint)};
}

}  // namespace rtcheck::engine
