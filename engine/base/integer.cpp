#include "engine/base/integer.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <limits>
#include <numeric>

#include "engine/base/budget.hpp"

namespace rtcheck::engine {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP takes 64-bit values as long");

struct Integer::Big {
  mpz_class value;

  static mpz_class of(const Integer& number) {
    return number.big_ ? number.big_->value : mpz_class(number.small_);
  }
  static Integer wrap(mpz_class value) {
    if (value.fits_slong_p()) {
      return value.get_si();
    }
    Integer number;
    number.big_ = std::make_shared<const Big>(Big{std::move(value)});
    return number;
  }
};

std::optional<Integer> Integer::parse(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; })) {
    return std::nullopt;
  }
  std::int64_t small = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), small).ec == std::errc{}) {
    return small;
  }
  return Big::wrap(mpz_class(std::string(text), 10));
}

std::string Integer::to_string() const {
  return big_ ? big_->value.get_str() : std::to_string(small_);
}

int Integer::sign() const {
  return big_ ? sgn(big_->value) : static_cast<int>(small_ > 0) - static_cast<int>(small_ < 0);
}

std::size_t Integer::bits() const {
  if (big_) {
    return mpz_sizeinbase(big_->value.get_mpz_t(), 2);
  }
  const auto word = static_cast<std::uint64_t>(small_);
  return std::bit_width(small_ < 0 ? 0 - word : word);
}

std::span<const std::uint64_t> Integer::big_words() const {
  return {mpz_limbs_read(big_->value.get_mpz_t()), mpz_size(big_->value.get_mpz_t())};
}

int Integer::compare_big(const Integer& other) const {
  if (big_ && other.big_) {
    return cmp(big_->value, other.big_->value);
  }
  return big_ ? sign() : -other.sign();
}

Integer Integer::big_sum(const Integer& left, const Integer& right) {
  return Big::wrap(Big::of(left) + Big::of(right));
}

Integer Integer::big_difference(const Integer& left, const Integer& right) {
  return Big::wrap(Big::of(left) - Big::of(right));
}

Integer Integer::big_product(const Integer& left, const Integer& right) {
  return Big::wrap(Big::of(left) * Big::of(right));
}

Integer floor_divide(const Integer& dividend, const Integer& divisor) {
  if (!dividend.big_ && !divisor.big_ && divisor.small_ > 0) {
    return (dividend.small_ / divisor.small_) - (dividend.small_ % divisor.small_ < 0 ? 1 : 0);
  }
  mpz_class quotient;
  mpz_fdiv_q(quotient.get_mpz_t(), Integer::Big::of(dividend).get_mpz_t(),
             Integer::Big::of(divisor).get_mpz_t());
  return Integer::Big::wrap(std::move(quotient));
}

Integer gcd(const Integer& left, const Integer& right) {
  if (std::max(left.bits(), right.bits()) <= std::numeric_limits<std::int64_t>::digits) {
    return std::gcd(left.small_, right.small_);
  }
  return Integer::Big::wrap(gcd(Integer::Big::of(left), Integer::Big::of(right)));
}

Integer power(const Integer& base, std::size_t exponent) {
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), Integer::Big::of(base).get_mpz_t(), exponent);
  return Integer::Big::wrap(std::move(result));
}

Integer floor_root(const Integer& value, std::size_t degree) {
  mpz_class root;
  mpz_root(root.get_mpz_t(), Integer::Big::of(value).get_mpz_t(), degree);
  return Integer::Big::wrap(std::move(root));
}

Integer metered_product(const Integer& left, const Integer& right, Budget& budget) {
  constexpr std::size_t bits_per_step = 32;
  const std::size_t bits = left.bits() + right.bits();
  if (bits > max_integer_bits) {
    throw Interrupted(Interruption::number_too_large);
  }
  budget.spend(bits / bits_per_step);
  return left * right;
}

}  // namespace rtcheck::engine
