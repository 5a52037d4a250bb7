#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/integer.hpp"
#include "engine/base/same_text.hpp"
#include "engine/base/string_table.hpp"
#include "engine/base/value.hpp"

namespace rtcheck::engine {

/// Interns strings and large integers, and holds lists. A pool may extend a base pool that no
/// longer changes: that is how each query adds its own values to those of a shared program.
class ValuePool {
 public:
  explicit ValuePool(const ValuePool* base = nullptr);

  Value string(std::string_view text) { return string(text, StringTable::hash(text)); }
  /// Like `string` on each text in turn, but overlaps the cache misses.
  void strings(std::span<const std::string_view> texts, std::span<Value> values);
  /// Interns two strings in the same way. `expect` is called early with their likely ids, so that
  /// it can start prefetches of its own.
  std::pair<Value, Value> strings(std::string_view first, std::string_view second,
                                  const auto& expect) {
    const StringTable& table = lowest_table();
    const StringTable::Hash first_hash = StringTable::hash(first);
    table.prefetch_slot(first_hash);
    const StringTable::Hash second_hash = StringTable::hash(second);
    table.prefetch_slot(second_hash);
    const StringTable::Index first_guess = table.prefetch_text(first_hash);
    const StringTable::Index second_guess = table.prefetch_text(second_hash);
    expect(static_cast<NameId>(first_guess), static_cast<NameId>(second_guess));
    const Value value = confirm(table, first_guess, first, first_hash);
    return {value, confirm(table, second_guess, second, second_hash)};
  }
  // Prefetch the two reads of a lookup, for a caller with other work to do in between.
  // `prefetch_text` returns the string's likely id.
  void prefetch_slot(StringTable::Hash hash) const { lowest_table().prefetch_slot(hash); }
  [[nodiscard]] NameId prefetch_text(StringTable::Hash hash) const {
    return static_cast<NameId>(lowest_table().prefetch_text(hash));
  }
  Value integer(const Integer& number);
  /// Lists are only searched, never compared, so equal lists need not be one value.
  Value list(Values items);

  /// This pool's equivalent of a value from `other`. A value that is not a constant is unchanged.
  Value copy_of(Value value, const ValuePool& other);

  [[nodiscard]] std::optional<Value> find_string(std::string_view text) const;
  [[nodiscard]] std::string_view text(Value string) const;
  [[nodiscard]] Integer number(Value integer) const;
  [[nodiscard]] Values items(Value list) const;
  /// Includes the base's strings. Together they are indexed from zero.
  [[nodiscard]] std::size_t string_count() const { return first_string_ + strings_.size(); }
  /// Whether the string was added to this pool, and not to its base.
  [[nodiscard]] bool is_own(Value string) const { return string.index() >= first_string_; }

  /// Forgets everything but the base.
  void clear() {
    if (has_own_) {
      clear_own();
    }
  }
  /// Makes the contents a base that copies share, so that a copy costs only what is added later.
  void freeze();

 private:
  void clear_own();
  /// The table of the bottom pool, which has most of the strings.
  [[nodiscard]] const StringTable& lowest_table() const {
    return lowest_ != nullptr ? lowest_->strings_ : strings_;
  }
  Value string(std::string_view text, StringTable::Hash hash);
  Value confirm(const StringTable& table, StringTable::Index guess, std::string_view text,
                StringTable::Hash hash) {
    return guess != none<StringTable::Index> && same_text(table.text(guess), text)
               ? Value(Value::Kind::string, index_of(guess))
               : string(text, hash);
  }
  /// Unbound if neither this pool nor a base has the string.
  [[nodiscard]] Value find_string(std::string_view text, StringTable::Hash hash) const;
  [[nodiscard]] std::optional<Value> find_big(const Integer& number) const;

  const ValuePool* base_;
  /// The bottom of the chain of bases; null if this pool has no base.
  const ValuePool* lowest_ = nullptr;
  std::shared_ptr<const ValuePool> frozen_;
  StringTable strings_;
  std::vector<Integer> integers_;
  std::map<Integer, Value> integer_values_;
  std::vector<std::vector<Value>> lists_;
  // The indexes below these belong to the base.
  std::size_t first_string_ = 0;
  std::size_t first_integer_ = 0;
  std::size_t first_list_ = 0;
  bool has_own_ = false;
};

/// A string in double quotes, with JSON's escapes for whatever would not show.
std::string quoted(std::string_view text);

/// A constant as a policy would write it.
std::string literal_text(Value constant, const ValuePool& pool);

}  // namespace rtcheck::engine
