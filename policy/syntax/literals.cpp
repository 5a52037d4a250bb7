#include "policy/syntax/literals.hpp"

#include <array>
#include <chrono>

#include "engine/text/scanner.hpp"
#include "policy/syntax/limits.hpp"

namespace rtcheck::policy {
namespace {

using engine::Scanner;

constexpr std::string_view digits = "0123456789";

std::int64_t read_hours_and_minutes(Scanner& scanner) {
  const std::int64_t hours = scanner.number(2, 23);
  scanner.need(":");
  return ((hours * 60) + scanner.number(2, 59)) * 60;
}

std::int64_t read_clock(Scanner& scanner) {
  std::int64_t seconds = read_hours_and_minutes(scanner);
  if (scanner.take(":")) {
    seconds += scanner.number(2, 60);
    if (scanner.take(".")) {
      scanner.need(digits);
      scanner.run_of(digits);
    }
  }
  if (scanner.take("Zz")) {
    return seconds;
  }
  const bool is_west = scanner.rest().starts_with('-');
  scanner.need("+-");
  return seconds + (read_hours_and_minutes(scanner) * (is_west ? 1 : -1));
}

}  // namespace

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
