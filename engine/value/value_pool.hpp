#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/number/integer.hpp"
#include "engine/value/string_table.hpp"
#include "engine/value/value.hpp"

namespace rtcheck::engine {

/// Interns strings, large integers and lists. A pool may extend a base pool that no longer
/// changes: that is how each query adds its own values to those of a shared program.
class ValuePool {
 public:
  explicit ValuePool(const ValuePool* base = nullptr);

  Value string(std::string_view text) { return string(text, StringTable::hash(text)); }
  /// Like `string` for each in turn, but their waits for memory overlap.
  void strings(std::span<const std::string_view> texts, std::span<Value> values);
  Value integer(const Integer& number);
  /// Lists are only searched, never compared, so equal lists need not be one value.
  Value list(Values items);

  [[nodiscard]] std::optional<Value> find_string(std::string_view text) const;
  [[nodiscard]] std::string_view text(Value string) const;
  [[nodiscard]] Integer number(Value integer) const;
  [[nodiscard]] Values items(Value list) const;
  /// Whether the string was added to this pool, and not to its base.
  [[nodiscard]] bool is_own(Value string) const { return string.index() >= first_string_; }

  /// Forgets everything but the base.
  void clear();
  /// Makes the contents a base that copies share, so that a copy costs only what is added later.
  void freeze();

 private:
  Value string(std::string_view text, StringTable::Hash hash);
  /// Unbound if it is not there.
  [[nodiscard]] Value find_string(std::string_view text, StringTable::Hash hash) const;
  [[nodiscard]] std::optional<Value> find_big(const Integer& number) const;

  const ValuePool* base_;
  std::shared_ptr<const ValuePool> frozen_;
  StringTable strings_;
  std::vector<Integer> integers_;
  std::map<Integer, Value> integer_values_;
  std::vector<std::vector<Value>> lists_;
  // The indexes below these belong to the base.
  std::size_t first_string_ = 0;
  std::size_t first_integer_ = 0;
  std::size_t first_list_ = 0;
};

/// A string in double quotes, with JSON's escapes for whatever would not show.
std::string quoted(std::string_view text);

/// A constant as a policy would write it.
std::string literal_text(Value constant, const ValuePool& pool);

}  // namespace rtcheck::engine
