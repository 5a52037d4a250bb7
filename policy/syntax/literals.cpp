#include "policy/syntax/literals.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <chrono>

#include "policy/limits.hpp"
#include "policy/source/unicode.hpp"

namespace rtcheck::policy {
namespace {

constexpr std::string_view digits = "0123456789";

bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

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

/// Takes fixed pieces off the front of a text, and remembers whether one was not there.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool take(std::string_view any_of) {
    const bool is_there = has_any(rest_.substr(0, 1), any_of);
    rest_.remove_prefix(is_there ? 1 : 0);
    return is_there;
  }
  void need(std::string_view any_of) { is_valid_ &= take(any_of); }

  unsigned number(std::size_t length, unsigned largest, int base = 10) {
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(text.size());
    unsigned value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
    is_valid_ &=
        text.size() == length && error == std::errc{} && end == text.end() && value <= largest;
    return value;
  }

  std::string_view run_of(std::string_view characters) {
    const std::string_view run = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(run.size());
    return run;
  }

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool is_valid() const { return is_valid_; }

 private:
  std::string_view rest_;
  bool is_valid_ = true;
};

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

std::int64_t read_hours_and_minutes(Scanner& scanner) {
  const std::int64_t hours = scanner.number(2, 23);
  scanner.need(":");
  return ((hours * 60) + scanner.number(2, 59)) * 60;
}

std::int64_t read_clock(Scanner& scanner) {
  std::int64_t seconds = read_hours_and_minutes(scanner);
  scanner.need(":");
  seconds += scanner.number(2, 60);
  if (scanner.take(".")) {
    scanner.need(digits);
    scanner.run_of(digits);
  }
  if (scanner.take("Zz")) {
    return seconds;
  }
  const bool is_west = scanner.rest().starts_with('-');
  scanner.need("+-");
  return seconds + (read_hours_and_minutes(scanner) * (is_west ? 1 : -1));
}

}  // namespace

Reading<engine::Integer> read_number(std::string_view text) {
  if (auto slip = slip_in_number(text)) {
    return *slip;
  }
  std::string plain(text);
  std::erase(plain, '_');
  if (auto number = plain.size() <= max_digits ? engine::Integer::parse(plain) : std::nullopt) {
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

std::optional<std::int64_t> read_time(std::string_view text) {
  Scanner scanner(text);
  const std::chrono::year year(static_cast<int>(scanner.number(4, 9999)));
  scanner.need("-");
  const std::chrono::month month(scanner.number(2, 12));
  scanner.need("-");
  const std::chrono::year_month_day date(year, month, std::chrono::day(scanner.number(2, 31)));
  const std::int64_t clock = scanner.take("Tt ") ? read_clock(scanner) : 0;
  if (!scanner.is_valid() || !scanner.rest().empty() || !date.ok()) {
    return std::nullopt;
  }
  return std::chrono::sys_seconds(std::chrono::sys_days(date)).time_since_epoch().count() + clock;
}

std::optional<engine::Integer> read_duration(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::int64_t>, 5> units{
      {{"w", 604'800}, {"d", 86'400}, {"h", 3600}, {"m", 60}, {"s", 1}}};
  engine::Integer total;
  std::string_view rest = text;
  for (const auto& [unit, seconds] : units) {
    Scanner scanner(rest);
    const auto count = engine::Integer::parse(scanner.run_of(digits));
    if (count && scanner.take(unit)) {
      total = total + (*count * seconds);
      rest = scanner.rest();
    }
  }
  return rest.empty() && !text.empty() && text.size() < max_digits ? std::optional(total)
                                                                   : std::nullopt;
}

}  // namespace rtcheck::policy
