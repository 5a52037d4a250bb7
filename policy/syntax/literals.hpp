#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "engine/number/integer.hpp"

namespace rtcheck::policy {

/// Why a piece of text is not the literal that it should be.
struct Slip {
  std::string message;
  std::string hint;
};

template <class T>
using Reading = std::variant<T, Slip>;

/// Decimal digits without a sign, optionally grouped by `_`.
Reading<engine::Integer> read_number(std::string_view text);

/// A string with its quotes, and JSON's escapes.
Reading<std::string> read_string(std::string_view text);

/// An RFC 3339 time, or a date for its midnight in UTC, as Unix seconds rounded down.
std::optional<std::int64_t> read_time(std::string_view text);

/// Weeks, days, hours, minutes and seconds, in that order, such as `1h30m`; as seconds.
std::optional<engine::Integer> read_duration(std::string_view text);

}  // namespace rtcheck::policy
