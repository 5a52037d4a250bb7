#include "engine/text/literals.hpp"

#include <fmt/core.h>

#include "engine/text/limits.hpp"
#include "engine/text/scanner.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

std::optional<Slip> slip_in_number(std::string_view text) {
  const auto slip = [&](std::string_view what, std::string hint) {
    constexpr std::size_t longest = 40;
    return Slip{.message = fmt::format("`{}` {}", printable(text.substr(0, longest)), what),
                .hint = std::move(hint)};
  };
  if (text.size() > 2 && text[0] == '0' && has_any(text.substr(1, 1), "xXbBoO")) {
    return slip("is not a decimal number", "write integers in decimal");
  }
  if (has_any(text, ".")) {
    return slip("is not an integer",
                "all numbers are integers; count in a smaller unit, such as cents");
  }
  if (has_any(text, "eE")) {
    return slip("has an exponent", "write it out, as in `1_000_000`, or as `10^6`");
  }
  if (has_any(text, ",")) {
    return slip(
        "has a comma",
        "group digits with `_`, as in `1_000`; after a comma that separates items, put a space");
  }
  if (text.find("__") != std::string_view::npos || text.starts_with('_') || text.ends_with('_')) {
    return slip("has a stray `_`", "`_` stands only between digits, as in `1_000`");
  }
  if (text.find_first_not_of("0123456789_") != std::string_view::npos) {
    return slip("looks like a date, but would be arithmetic",
                "write `time(\"2027-11-15\")`; for arithmetic, put spaces around the signs");
  }
  if (text.size() > 1 && text[0] == '0') {
    return slip("has a leading zero", "drop it; numbers are decimal");
  }
  return std::nullopt;
}

/// The character of the escape whose backslash has been taken.
std::optional<char32_t> read_escape(Scanner& scanner) {
  constexpr std::string_view names = "\"\\/bfnrt";
  constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (scanner.take(names.substr(i, 1))) {
      return static_cast<char32_t>(meanings[i]);
    }
  }
  const auto unit = [&] {
    scanner.need("u");
    return static_cast<char32_t>(scanner.number(4, 0xFFFF, 16));
  };
  std::optional<char32_t> code = unit();
  if (is_surrogate(*code)) {
    scanner.need("\\");
    code = join_surrogates(*code, unit());
  }
  return scanner.is_valid() ? code : std::nullopt;
}

}  // namespace

Reading<Integer> read_number(std::string_view text) {
  if (auto slip = slip_in_number(text)) {
    return *slip;
  }
  std::string plain(text);
  std::erase(plain, '_');
  if (auto number = plain.size() <= max_digits ? Integer::parse(plain) : std::nullopt) {
    return *number;
  }
  return Slip{.message = fmt::format("a number has 1 to {} digits", max_digits),
              .hint = "use a smaller number"};
}

Reading<std::string> read_string(std::string_view text) {
  std::string result;
  for (std::string_view rest = text.substr(1, text.size() - 2);;) {
    const std::size_t escape = rest.find('\\');
    result += rest.substr(0, escape);
    if (escape == std::string_view::npos) {
      return result;
    }
    Scanner scanner(rest.substr(escape + 1));
    const auto code = read_escape(scanner);
    if (!code) {
      return Slip{
          .message = "this string has an invalid escape",
          .hint =
              R"(the escapes are JSON's: \" \\ \/ \b \f \n \r \t \u00e9; a backslash itself is \\)"};
    }
    append_utf8(result, *code);
    rest = scanner.rest();
  }
}

}  // namespace rtcheck::engine
