#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "engine/base/integer.hpp"

namespace rtcheck::engine {

/// A mistake in the input, such as a malformed literal, with a hint on how to fix it.
struct Slip {
  std::string message;
  std::string hint;
};

template <class T>
using Reading = std::variant<T, Slip>;

/// Decimal digits without a sign, optionally grouped by `_`.
Reading<Integer> read_number(std::string_view text);

/// A string with its quotes, and JSON's escapes.
Reading<std::string> read_string(std::string_view text);

}  // namespace rtcheck::engine
