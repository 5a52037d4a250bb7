#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/number/integer.hpp"
#include "engine/value/value.hpp"

namespace rtcheck::engine {

/// Interns strings, large integers and lists. A pool may extend a base pool that no longer
/// changes: that is how each query adds its own values to those of a shared program.
class ValuePool {
 public:
  explicit ValuePool(const ValuePool* base = nullptr);
  ValuePool(const ValuePool&) = delete;
  ValuePool(ValuePool&& other) noexcept;
  ValuePool& operator=(const ValuePool&) = delete;
  ValuePool& operator=(ValuePool&& other) noexcept;
  ~ValuePool();

  Value string(std::string_view text);
  Value integer(const Integer& number);
  /// Lists are only searched, never compared, so equal lists need not be one value.
  Value list(Values items);

  [[nodiscard]] std::optional<Value> find_string(std::string_view text) const;
  [[nodiscard]] std::string_view text(Value string) const;
  [[nodiscard]] Integer number(Value integer) const;
  [[nodiscard]] Values items(Value list) const;

  /// Forgets everything but the base.
  void clear();

 private:
  struct Tables;
  [[nodiscard]] std::optional<Value> find_big(const Integer& number) const;

  const ValuePool* base_;
  std::unique_ptr<Tables> tables_;
};

/// A string in double quotes, with JSON's escapes for whatever would not show.
std::string quoted(std::string_view text);

/// A constant as a policy would write it.
std::string literal_text(Value constant, const ValuePool& pool);

}  // namespace rtcheck::engine
