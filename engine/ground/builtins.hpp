#pragma once

#include "engine/constraint/store.hpp"
#include "engine/ground/code.hpp"

namespace rtcheck::engine::ground {

enum class Truth : std::uint8_t { no, yes, needs_general_search };

constexpr Truth truth_of(bool holds) { return holds ? Truth::yes : Truth::no; }

/// Arithmetic on integers of one word. `overflows` does the operation.
inline Truth compute(Value left, Value right, Value& result, const auto& overflows) {
  std::int64_t number = 0;
  if (left.is_small() && right.is_small() && !overflows(left.as_small(), right.as_small(), number) &&
      Value::fits_small(number)) [[likely]] {
    result = Value::small(number);
    return Truth::yes;
  }
  return left.is_integer() && right.is_integer() ? Truth::needs_general_search : Truth::no;
}

inline Truth add(Value left, Value right, Value& result) {
  return compute(left, right, result, [](std::int64_t a, std::int64_t b, std::int64_t& sum) {
    return __builtin_add_overflow(a, b, &sum);
  });
}

inline Truth subtract(Value left, Value right, Value& result) {
  return compute(left, right, result, [](std::int64_t a, std::int64_t b, std::int64_t& rest) {
    return __builtin_sub_overflow(a, b, &rest);
  });
}

inline Truth multiply(Value left, Value right, Value& result) {
  return compute(left, right, result, [](std::int64_t a, std::int64_t b, std::int64_t& product) {
    return __builtin_mul_overflow(a, b, &product);
  });
}

inline Truth divide(Value left, Value right, Value lowest_remainder, Value& result) {
  return compute(left, right, result, [&](std::int64_t a, std::int64_t b, std::int64_t& quotient) {
    const bool is_unique = b > 0 && lowest_remainder == Value::small(0);
    quotient = is_unique ? (a / b) - (a % b < 0 ? 1 : 0) : 0;
    return !is_unique;
  });
}

/// Only integers are ordered.
inline Truth precedes(Value left, Value right, bool or_equals, const ValuePool& pool) {
  if (left.is_small() && right.is_small()) [[likely]] {
    return truth_of(left.as_small() < right.as_small() + (or_equals ? 1 : 0));
  }
  return truth_of(left.is_integer() && right.is_integer() &&
                  (left == right ? or_equals : pool.number(left) < pool.number(right)));
}

/// For `like` and `contains`.
inline Truth matches(const Literal& literal, Value subject, Value object, Context& context) {
  const bool is_like = literal.kind == Literal::Kind::like;
  return truth_of(subject.sort() == (is_like ? Sorts::string : Sorts::list) &&
                  passes({.kind = is_like ? Test::Kind::like : Test::Kind::contains,
                          .holds = !literal.negated,
                          .subject = subject,
                          .object = object},
                         context));
}

}  // namespace rtcheck::engine::ground
