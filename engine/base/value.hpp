#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/id.hpp"

namespace rtcheck::engine {

/// An unknown of a constraint store or of a constraint tuple.
enum class UnknownId : std::uint32_t {};
/// A value that the query supplies, the same in every rule.
enum class ParameterId : std::uint32_t {};
/// An interned string, in half the space of a Value.
enum class NameId : std::uint32_t {};

/// A set of the kinds that a value may have.
enum class Sorts : std::uint8_t {
  nothing = 0,
  integer = 1,
  string = 2,
  boolean = 4,
  absent = 8,
  list = 16,
  scalar = integer | string | boolean,
  column = scalar | absent,
};

constexpr Sorts operator&(Sorts left, Sorts right) {
  return static_cast<Sorts>(static_cast<unsigned>(left) & static_cast<unsigned>(right));
}
constexpr Sorts operator|(Sorts left, Sorts right) {
  return static_cast<Sorts>(static_cast<unsigned>(left) | static_cast<unsigned>(right));
}
constexpr Sorts without(Sorts all, Sorts removed) {
  return static_cast<Sorts>(static_cast<unsigned>(all) & ~static_cast<unsigned>(removed));
}

/// A constant, or a placeholder for one, in one machine word. Strings and large integers are
/// interned in a ValuePool, so two constants other than lists are equal exactly when their words
/// are.
class Value {
 public:
  enum class Kind : std::uint8_t {
    small_integer,
    big_integer,
    string,
    boolean,
    absent,
    list,
    open,     // Stands for an unknown.
    unbound,  // A variable that has no value yet, or a column that a call asks for.
    ignored,  // A column that a call does not care about.
  };

  constexpr Value() = default;
  constexpr Value(Kind kind, std::size_t index)
      : word_((index << kind_bits) | static_cast<std::uint64_t>(kind)) {}

  static constexpr bool fits_small(std::int64_t number) {
    constexpr std::int64_t limit = std::int64_t{1} << (63U - kind_bits);
    return -limit <= number && number < limit;
  }
  /// The number must satisfy `fits_small`.
  static constexpr Value small(std::int64_t number) {
    return {Kind::small_integer, static_cast<std::uint64_t>(number)};
  }
  static constexpr Value string(NameId name) { return {Kind::string, index_of(name)}; }
  static constexpr Value boolean(bool truth) { return {Kind::boolean, truth ? 1U : 0U}; }
  static constexpr Value absent() { return {Kind::absent, 0}; }
  static constexpr Value open(UnknownId unknown) { return {Kind::open, index_of(unknown)}; }
  static constexpr Value unbound() { return {}; }
  static constexpr Value ignored() { return {Kind::ignored, 0}; }

  [[nodiscard]] constexpr Kind kind() const { return static_cast<Kind>(word_ % (1U << kind_bits)); }
  [[nodiscard]] constexpr bool is_constant() const { return kind() < Kind::open; }
  [[nodiscard]] constexpr bool is_small() const { return kind() == Kind::small_integer; }
  [[nodiscard]] constexpr bool is_integer() const { return kind() <= Kind::big_integer; }
  [[nodiscard]] constexpr bool is_string() const { return kind() == Kind::string; }
  [[nodiscard]] constexpr bool is_open() const { return kind() == Kind::open; }
  [[nodiscard]] constexpr bool is_unbound() const { return kind() == Kind::unbound; }
  [[nodiscard]] constexpr bool is_ignored() const { return kind() == Kind::ignored; }

  [[nodiscard]] constexpr std::int64_t as_small() const {
    return signed_word() >> kind_bits;  // NOLINT(*-signed-bitwise): keeps the sign
  }
  [[nodiscard]] constexpr std::size_t index() const { return word_ >> kind_bits; }
  [[nodiscard]] constexpr NameId name() const { return static_cast<NameId>(index()); }
  [[nodiscard]] constexpr UnknownId unknown() const { return id_at<UnknownId>(index()); }

  // Arithmetic on small integers. Each returns false if the result is not small. A word is its
  // number times a power of two, so the word overflows exactly then.
  [[nodiscard]] bool add(Value other, Value& sum) const {
    std::int64_t word = 0;
    return !__builtin_add_overflow(signed_word(), other.signed_word(), &word) && sum.set(word);
  }
  [[nodiscard]] bool subtract(Value other, Value& rest) const {
    std::int64_t word = 0;
    return !__builtin_sub_overflow(signed_word(), other.signed_word(), &word) && rest.set(word);
  }
  [[nodiscard]] bool multiply(Value other, Value& product) const {
    std::int64_t word = 0;
    return !__builtin_mul_overflow(signed_word(), other.as_small(), &word) && product.set(word);
  }

  /// The sort of a constant.
  [[nodiscard]] constexpr Sorts sort() const {
    switch (kind()) {
      case Kind::small_integer:
      case Kind::big_integer: return Sorts::integer;
      case Kind::string: return Sorts::string;
      case Kind::boolean: return Sorts::boolean;
      case Kind::absent: return Sorts::absent;
      case Kind::list: return Sorts::list;
      default: return Sorts::nothing;
    }
  }

  /// The order is arbitrary but fixed: it serves indexes, not comparisons in a program.
  friend constexpr auto operator<=>(Value, Value) = default;
  friend constexpr std::size_t hash_value(Value value) { return value.word_; }

 private:
  [[nodiscard]] constexpr std::int64_t signed_word() const {
    return static_cast<std::int64_t>(word_);
  }
  bool set(std::int64_t word) {
    word_ = static_cast<std::uint64_t>(word);
    return true;
  }

  static constexpr unsigned kind_bits = 4;
  std::uint64_t word_ = static_cast<std::uint64_t>(Kind::unbound);
};

using Values = std::span<const Value>;

constexpr std::size_t mix_hash(std::size_t seed, std::size_t word) {
  constexpr std::size_t golden_ratio = 0x9E3779B97F4A7C15;
  const std::size_t mixed = (seed + word + 1) * golden_ratio;
  return mixed ^ (mixed >> 29U);
}

constexpr std::size_t hash_values(std::size_t seed, Values values) {
  std::size_t hash = mix_hash(0, seed);
  for (const Value value : values) {
    hash = mix_hash(hash, hash_value(value));
  }
  return hash;
}

}  // namespace rtcheck::engine
