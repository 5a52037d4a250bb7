#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "engine/base/integer.hpp"

namespace rtcheck::engine {

/// Why a piece of text is not the literal that it should be.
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
