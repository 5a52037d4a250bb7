#include "engine/text/look_alike.hpp"

#include <utf8proc.h>
#include <algorithm>
#include <span>

#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

char32_t as_latin(char32_t code) {
  constexpr std::u32string_view non_latin =
      U"АВЕЅІЈКМНОРСТУХаеѕіјорсухһԁԛԝӀΑΒΕΖΗΙΚΜΝΟΡΤΥΧαικνορıɡ‐‑‒–—−";
  constexpr std::u32string_view latin =
      U"ABESIJKMHOPCTYXaesijopcyxhdqwIABEZHIKMNOPTYXaikvopig------";
  static_assert(non_latin.size() == latin.size());
  const std::size_t place = non_latin.find(code);
  return place == std::u32string_view::npos ? code : latin[place];
}

std::string as_it_shows(std::string_view name) {
  constexpr auto options =
      static_cast<utf8proc_option_t>(  // NOLINT(*-EnumCastOutOfRange, *-signed-bitwise): flags
          UTF8PROC_COMPAT | UTF8PROC_DECOMPOSE | UTF8PROC_IGNORE);
  std::string text;
  std::array<utf8proc_int32_t, 32> parts{};
  while (const std::optional<Character> next = first_character(name)) {
    const utf8proc_ssize_t count =
        utf8proc_decompose_char(static_cast<utf8proc_int32_t>(next->code), parts.data(),
                                std::ssize(parts), options, nullptr);
    for (const utf8proc_int32_t part : std::span(parts).first(
             static_cast<std::size_t>(std::clamp<utf8proc_ssize_t>(count, 0, std::ssize(parts))))) {
      append_utf8(text, as_latin(static_cast<char32_t>(part)));
    }
    name.remove_prefix(next->bytes);
  }
  return text;
}

std::string in_lower_case(std::string_view text) {
  if (is_ascii(text)) {
    return ascii_lower(std::string(text));
  }
  std::string lower;
  while (const std::optional<Character> next = first_character(text)) {
    append_utf8(lower,
                static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(next->code))));
    text.remove_prefix(next->bytes);
  }
  return lower;
}

}  // namespace

std::array<std::string, 2> skeletons_of(std::string_view name) {
  std::string shown = is_ascii(name) ? std::string(name) : as_it_shows(name);
  std::erase_if(shown, [](unsigned char c) { return c <= ' '; });
  std::string lower = in_lower_case(shown);
  std::ranges::replace(shown, 'I', 'l');
  std::ranges::replace(shown, '1', 'l');
  std::ranges::replace(shown, '0', 'O');
  return {std::move(lower), std::move(shown)};
}

}  // namespace rtcheck::engine
