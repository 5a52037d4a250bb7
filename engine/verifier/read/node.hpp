#pragma once

#include <cstdint>

#include "engine/text/parse_tree.hpp"

namespace rtcheck::engine::read {

enum class Kind : std::uint8_t {
  // Datalog
  begin_mark,
  end_mark,
  input,
  rule,
  body,
  atom,
  negation,
  threshold,
  test,
  comparison,
  // What is known of an input
  equivalence,
  implication,
  any,
  all,
  // Automata and goto programs
  counters,
  states,
  initial,
  transition,
  guard_end,
  assignment,
  increment,
  decrement,
  sensing,
  line,
  jump,
  chance,
  stop,
  // Values
  sum,
  product,
  power,
  scaled,
  operation,
  negative,
  list,
  number,
  string,
  special,
  word,
};

using Node = engine::Node<Kind>;

}  // namespace rtcheck::engine::read
