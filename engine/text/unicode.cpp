#include "engine/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

namespace rtcheck::engine {
namespace {

utf8proc_category_t category_of(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

/// Calls `visit` for each character; a byte that is not UTF-8 counts as U+FFFD.
void for_each_character(std::string_view text, const auto& visit) {
  while (!text.empty()) {
    const Character next = first_character(text).value_or(Character{.code = U'\uFFFD', .bytes = 1});
    visit(next.code);
    text.remove_prefix(next.bytes);
  }
}

}  // namespace

std::optional<Character> first_character(std::string_view text) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const std::string_view start = text.substr(0, bytes.size());
  std::ranges::copy(start, bytes.begin());
  utf8proc_int32_t code = 0;
  const auto length =
      utf8proc_iterate(bytes.data(), static_cast<utf8proc_ssize_t>(start.size()), &code);
  if (length <= 0) {
    return std::nullopt;
  }
  return Character{.code = static_cast<char32_t>(code), .bytes = static_cast<std::size_t>(length)};
}

bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (; text.size() >= sizeof bits; text.remove_prefix(sizeof bits)) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char byte : text) {
    bits |= static_cast<unsigned char>(byte);
  }
  return (bits & 0x8080808080808080) == 0;
}

std::size_t valid_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    if (static_cast<unsigned char>(text[length]) < 0x80) {
      ++length;
    } else if (const auto next = first_character(text.substr(length))) {
      length += next->bytes;
    } else {
      break;
    }
  }
  return length;
}

bool is_valid_utf8(std::string_view text) {
  return is_ascii(text) || valid_length(text) == text.size();
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto length = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + length);
}

std::optional<char32_t> join_surrogates(char32_t high, char32_t low) {
  if (high < 0xD800 || high > 0xDBFF || low < 0xDC00 || low > 0xDFFF) {
    return std::nullopt;
  }
  return 0x10000 + ((high - 0xD800) << 10U) + (low - 0xDC00);
}

bool starts_identifier(char32_t code) {
  const auto category = category_of(code);
  return code == U'_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO);
}

bool continues_identifier(char32_t code) {
  const auto category = category_of(code);
  return code == U'_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND);
}

bool is_white_space(char32_t code) {
  return code == U'\t' || code == U'\uFEFF' || ends_line(code) ||
         category_of(code) == UTF8PROC_CATEGORY_ZS;
}

bool ends_line(char32_t code) {
  return (code >= U'\n' && code <= U'\r') || code == 0x85 || code == 0x2028 || code == 0x2029;
}

bool is_direction_control(char32_t code) {
  return (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

std::string_view trimmed(std::string_view text) {
  for (auto next = first_character(text); next && is_white_space(next->code);
       next = first_character(text)) {
    text.remove_prefix(next->bytes);
  }
  constexpr std::string_view no_break_space = "\u00A0";
  while (
      text.ends_with(no_break_space) ||
      (!text.empty() && std::string_view(" \t\r\n").find(text.back()) != std::string_view::npos)) {
    text.remove_suffix(text.ends_with(no_break_space) ? no_break_space.size() : 1);
  }
  return text;
}

std::string ascii_lower(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) { return ascii_lower(c); });
  return text;
}

std::size_t character_start(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() && is_continuation(text[offset])) {
    --offset;
  }
  return offset;
}

std::size_t line_length(std::string_view text) {
  std::size_t length = 0;
  for (auto next = first_character(text); next && !ends_line(next->code);
       next = first_character(text.substr(length))) {
    length += next->bytes;
  }
  return length;
}

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for_each_character(text, [&](char32_t code) {
    width += static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
  });
  return width;
}

std::string printable(std::string_view text) {
  std::string result;
  for_each_character(text, [&](char32_t code) {
    if (code == U'\t' || ends_line(code)) {
      result += ' ';
    } else {
      append_utf8(result, category_of(code) == UTF8PROC_CATEGORY_CC || is_direction_control(code)
                              ? U'\uFFFD'
                              : code);
    }
  });
  return result;
}

}  // namespace rtcheck::engine
