#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace rtcheck::engine {

class Budget;

/// An exact integer: checked 64-bit arithmetic that continues in GMP.
class Integer {
 public:
  Integer() = default;
  Integer(std::int64_t value) : small_(value) {}  // NOLINT(*-explicit-constructor): a number is one

  /// Reads an optional minus sign and decimal digits, and nothing else.
  static std::optional<Integer> parse(std::string_view text);

  [[nodiscard]] std::optional<std::int64_t> to_int64() const {
    return big_ ? std::nullopt : std::optional(small_);
  }
  [[nodiscard]] std::string to_string() const;
  [[nodiscard]] int sign() const;
  /// The words of the magnitude, lowest first, of a value that does not fit 64 bits.
  [[nodiscard]] std::span<const std::uint64_t> big_words() const;
  /// The length of the magnitude in binary.
  [[nodiscard]] std::size_t bits() const;

  friend Integer operator+(const Integer& left, const Integer& right) {
    std::int64_t sum = 0;
    const bool is_big =
        left.big_ || right.big_ || __builtin_add_overflow(left.small_, right.small_, &sum);
    return is_big ? big_sum(left, right) : sum;
  }
  friend Integer operator-(const Integer& left, const Integer& right) {
    std::int64_t rest = 0;
    const bool is_big =
        left.big_ || right.big_ || __builtin_sub_overflow(left.small_, right.small_, &rest);
    return is_big ? big_difference(left, right) : rest;
  }
  friend Integer operator*(const Integer& left, const Integer& right) {
    std::int64_t product = 0;
    const bool is_big =
        left.big_ || right.big_ || __builtin_mul_overflow(left.small_, right.small_, &product);
    return is_big ? big_product(left, right) : product;
  }
  friend Integer operator-(const Integer& value) { return Integer() - value; }
  friend std::strong_ordering operator<=>(const Integer& left, const Integer& right) {
    return left.big_ || right.big_ ? left.compare_big(right) <=> 0 : left.small_ <=> right.small_;
  }
  friend bool operator==(const Integer& left, const Integer& right) {
    return std::is_eq(left <=> right);
  }

  /// Rounds down. The divisor is not zero.
  friend Integer floor_divide(const Integer& dividend, const Integer& divisor);
  friend Integer gcd(const Integer& left, const Integer& right);
  friend Integer power(const Integer& base, std::size_t exponent);
  /// The largest integer whose `degree`th power is at most the non-negative `value`.
  friend Integer floor_root(const Integer& value, std::size_t degree);

 private:
  struct Big;
  static Integer big_sum(const Integer& left, const Integer& right);
  static Integer big_difference(const Integer& left, const Integer& right);
  static Integer big_product(const Integer& left, const Integer& right);
  [[nodiscard]] int compare_big(const Integer& other) const;

  std::int64_t small_ = 0;
  std::shared_ptr<const Big> big_;  // Set only for values outside 64 bits.
};

Integer power(const Integer& base, std::size_t exponent);

inline Integer magnitude(const Integer& value) { return value.sign() < 0 ? -value : value; }
inline Integer ceil_divide(const Integer& dividend, const Integer& divisor) {
  return -floor_divide(-dividend, divisor);
}
inline Integer floor_modulo(const Integer& dividend, const Integer& divisor) {
  return dividend - floor_divide(dividend, divisor) * divisor;
}

/// The limit on a computed value's length. GMP aborts when memory runs out, so it must never get
/// that far.
inline constexpr std::size_t max_integer_bits = std::size_t{1} << 22U;

/// What it costs, in steps, to add or to copy a number.
inline std::size_t weight_of(const Integer& value) { return value.bits() / 64; }

/// Multiplies, and charges the budget by the size of the result.
Integer metered_product(const Integer& left, const Integer& right, Budget& budget);

}  // namespace rtcheck::engine
