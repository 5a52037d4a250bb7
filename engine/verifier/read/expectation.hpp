#pragma once

#include <cstdint>

#include "engine/text/syntax_error.hpp"

namespace rtcheck::engine::read {

/// What the grammar expected at the place of a syntax error.
enum class Expected : std::uint8_t {
  rule,
  neck,
  literal,
  atom,
  comparison,
  value,
  period,
  name,
  column,
  threshold,
  closing_parenthesis,
  closing_bracket,
  closing_quote,
  closing_percent,
  automaton_item,
  step,
  line,
  statement,
  jump,
  end_of_query,
  less_nesting,
};

Diagnostic syntax_error(Expected expected, ParsePosition position);

}  // namespace rtcheck::engine::read
