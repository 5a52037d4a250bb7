#include "engine/base/value_pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace rtcheck::engine {

ValuePool::ValuePool(const ValuePool* base) : base_(base) {
  if (base != nullptr) {
    lowest_ = base->lowest_ != nullptr ? base->lowest_ : base;
    first_string_ = base->first_string_ + base->strings_.size();
    first_integer_ = base->first_integer_ + base->integers_.size();
    first_list_ = base->first_list_ + base->lists_.size();
  }
}

// Searches the bottom pool first, since nearly all strings are there.
Value ValuePool::find_string(std::string_view text, StringTable::Hash hash) const {
  if (const Value below = base_ != nullptr ? base_->find_string(text, hash) : Value::unbound();
      !below.is_unbound()) {
    return below;
  }
  const StringTable::Index index = strings_.find(text, hash);
  return index == none<StringTable::Index>
             ? Value::unbound()
             : Value(Value::Kind::string, first_string_ + index_of(index));
}

std::optional<Value> ValuePool::find_string(std::string_view text) const {
  const Value found = find_string(text, StringTable::hash(text));
  return found.is_unbound() ? std::nullopt : std::optional(found);
}

std::optional<Value> ValuePool::find_big(const Integer& number) const {
  if (const auto inherited = base_ != nullptr ? base_->find_big(number) : std::nullopt) {
    return inherited;
  }
  const auto found = integer_values_.find(number);
  return found == integer_values_.end() ? std::nullopt : std::optional(found->second);
}

Value ValuePool::string(std::string_view text, StringTable::Hash hash) {
  const Value known = find_string(text, hash);
  has_own_ |= known.is_unbound();
  return known.is_unbound()
             ? Value(Value::Kind::string, first_string_ + index_of(strings_.add(text, hash)))
             : known;
}

void ValuePool::strings(std::span<const std::string_view> texts, std::span<Value> values) {
  constexpr std::size_t at_once = 32;
  const StringTable& table = lowest_table();
  // NOLINTBEGIN(*-member-init): each is written before it is read
  std::array<StringTable::Hash, at_once> hashes;
  std::array<StringTable::Index, at_once> likely;
  // NOLINTEND(*-member-init)
  for (std::size_t first = 0; first < texts.size(); first += at_once) {
    const std::size_t count = std::min(at_once, texts.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      table.prefetch_slot(hashes[i] = StringTable::hash(texts[first + i]));
    }
    for (std::size_t i = 0; i < count; ++i) {
      likely[i] = table.prefetch_text(hashes[i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      values[first + i] = confirm(table, likely[i], texts[first + i], hashes[i]);
    }
  }
}

Value ValuePool::integer(const Integer& number) {
  if (const auto small = number.to_int64(); small && Value::fits_small(*small)) {
    return Value::small(*small);
  }
  if (const auto known = find_big(number)) {
    return *known;
  }
  const Value value(Value::Kind::big_integer, first_integer_ + integers_.size());
  has_own_ = true;
  integers_.push_back(number);
  integer_values_.emplace(number, value);
  return value;
}

Value ValuePool::copy_of(Value value, const ValuePool& other) {
  if (value.sort() == Sorts::list) {
    std::vector<Value> copies;
    for (const Value item : other.items(value)) {
      copies.push_back(copy_of(item, other));
    }
    return list(copies);
  }
  if (value.is_string()) {
    return string(other.text(value));
  }
  return value.is_integer() ? integer(other.number(value)) : value;
}

Value ValuePool::list(Values items) {
  has_own_ = true;
  lists_.emplace_back(items.begin(), items.end());
  return {Value::Kind::list, first_list_ + lists_.size() - 1};
}

std::string_view ValuePool::text(Value string) const {
  return is_own(string) ? strings_.text(id_at<StringTable::Index>(string.index() - first_string_))
                        : base_->text(string);
}

Integer ValuePool::number(Value integer) const {
  if (integer.is_small()) {
    return integer.as_small();
  }
  return integer.index() < first_integer_ ? base_->number(integer)
                                          : integers_[integer.index() - first_integer_];
}

Values ValuePool::items(Value list) const {
  return list.index() < first_list_ ? base_->items(list) : lists_[list.index() - first_list_];
}

void ValuePool::clear_own() {
  strings_.clear();
  integers_.clear();
  integer_values_.clear();
  lists_.clear();
  has_own_ = false;
}

void ValuePool::freeze() {
  strings_.shrink();
  auto contents = std::make_shared<const ValuePool>(std::move(*this));
  *this = ValuePool(contents.get());
  frozen_ = std::move(contents);
}

std::string quoted(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') {
      result += {'\\', c};
    } else if (c == '\n') {
      result += "\\n";
    } else if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result + '"';
}

std::string literal_text(Value constant, const ValuePool& pool) {
  switch (constant.sort()) {
    case Sorts::integer: return pool.number(constant).to_string();
    case Sorts::string: return quoted(pool.text(constant));
    case Sorts::boolean: return constant == Value::boolean(true) ? "true" : "false";
    case Sorts::list: {
      std::string items;
      for (const Value item : pool.items(constant)) {
        items += (items.empty() ? "" : ", ") + literal_text(item, pool);
      }
      return '[' + items + ']';
    }
    default: return "absent";
  }
}

}  // namespace rtcheck::engine
