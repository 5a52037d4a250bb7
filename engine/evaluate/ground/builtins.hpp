#pragma once

#include <cstdlib>

#include "engine/constraints/store.hpp"
#include "engine/evaluate/ground/code.hpp"

namespace rtcheck::engine::ground {

enum class Truth : std::uint8_t { no, yes, needs_general_search };

constexpr Truth truth_of(bool holds) { return holds ? Truth::yes : Truth::no; }

/// The result of an operation that could not be done on small integers: it fails unless both
/// operands are integers, and is otherwise left to the general search.
inline Truth beyond_words(Value left, Value right) {
  return left.is_integer() && right.is_integer() ? Truth::needs_general_search : Truth::no;
}

inline Truth add(Value left, Value right, Value& result) {
  return left.is_small() && right.is_small() && left.add(right, result) ? Truth::yes
                                                                        : beyond_words(left, right);
}

inline Truth subtract(Value left, Value right, Value& result) {
  return left.is_small() && right.is_small() && left.subtract(right, result)
             ? Truth::yes
             : beyond_words(left, right);
}

inline Truth multiply(Value left, Value right, Value& result) {
  return left.is_small() && right.is_small() && left.multiply(right, result)
             ? Truth::yes
             : beyond_words(left, right);
}

inline Truth divide(Value left, Value right, Value lowest_remainder, Value& result) {
  if (!left.is_small() || !right.is_small() || right.as_small() <= 0 ||
      lowest_remainder != Value::small(0)) {
    return beyond_words(left, right);
  }
  const auto [quotient, remainder] = std::div(left.as_small(), right.as_small());
  result = Value::small(quotient - (remainder < 0 ? 1 : 0));
  return Truth::yes;
}

inline Truth has_sort(Value value, Sorts sorts) {
  return truth_of((value.sort() & sorts) != Sorts::nothing);
}

[[gnu::noinline]] inline bool is_less(Value left, Value right, const ValuePool& pool) {
  return pool.number(left) < pool.number(right);
}

/// Only integers are ordered.
inline Truth precedes(Value left, Value right, bool or_equals, const ValuePool& pool) {
  if (left.is_small() && right.is_small()) [[likely]] {
    return truth_of(left.as_small() < right.as_small() + (or_equals ? 1 : 0));
  }
  return truth_of(left.is_integer() && right.is_integer() &&
                  (left == right ? or_equals : is_less(left, right, pool)));
}

/// For `like` and `contains`.
[[gnu::noinline]] inline Truth matches(const Literal& literal, Value subject, Value object,
                                       Context& context) {
  const bool is_like = literal.kind == Literal::Kind::like;
  return truth_of(subject.sort() == (is_like ? Sorts::string : Sorts::list) &&
                  passes({.kind = is_like ? Test::Kind::like : Test::Kind::contains,
                          .holds = !literal.negated,
                          .subject = subject,
                          .object = object},
                         context));
}

}  // namespace rtcheck::engine::ground
