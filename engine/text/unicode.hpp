#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace rtcheck::engine {

struct Character {
  char32_t code;
  std::size_t bytes;
};

/// Decodes one character; nothing if the text is empty or does not start with valid UTF-8.
std::optional<Character> first_character(std::string_view text);
bool is_ascii(std::string_view text);
/// The offset of the first byte that is not UTF-8, or else the size.
std::size_t valid_length(std::string_view text);
bool is_valid_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t code);

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}
constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }
/// The code point of a UTF-16 pair; nothing unless `high` and `low` are such a pair.
std::optional<char32_t> join_surrogates(char32_t high, char32_t low);

bool starts_identifier(char32_t code);
bool continues_identifier(char32_t code);
bool is_white_space(char32_t code);
/// Anything that some editor shows as a new line. A comment ends there, so that it hides nothing.
bool ends_line(char32_t code);
/// Whether the character changes the order in which the text around it is shown.
bool is_direction_control(char32_t code);

/// Without any white space at its start, and without blanks, line breaks and no-break spaces at its
/// end.
std::string_view trimmed(std::string_view text);
constexpr char ascii_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
std::string ascii_lower(std::string text);

/// The offset at which the character that contains the byte at `offset` starts.
std::size_t character_start(std::string_view text, std::size_t offset);
/// The bytes up to the end of the line.
std::size_t line_length(std::string_view text);
std::size_t count_characters(std::string_view text);
/// In terminal columns.
std::size_t display_width(std::string_view text);
/// The text with whatever could disturb a terminal replaced.
std::string printable(std::string_view text);

}  // namespace rtcheck::engine
