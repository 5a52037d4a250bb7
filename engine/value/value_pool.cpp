#include "engine/value/value_pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <memory_resource>
#include <vector>

namespace rtcheck::engine {

struct ValuePool::Tables {
  std::pmr::monotonic_buffer_resource characters{std::pmr::new_delete_resource()};
  std::vector<std::string_view> strings;
  boost::unordered_flat_map<std::string_view, Value, std::hash<std::string_view>> string_values;
  std::vector<Integer> integers;
  std::map<Integer, Value> integer_values;
  std::vector<std::vector<Value>> lists;
  // The indexes below these belong to the base.
  std::size_t first_string = 0;
  std::size_t first_integer = 0;
  std::size_t first_list = 0;
};

ValuePool::ValuePool(const ValuePool* base) : base_(base), tables_(std::make_unique<Tables>()) {
  if (base != nullptr) {
    const Tables& below = *base->tables_;
    tables_->first_string = below.first_string + below.strings.size();
    tables_->first_integer = below.first_integer + below.integers.size();
    tables_->first_list = below.first_list + below.lists.size();
  }
}

ValuePool::ValuePool(ValuePool&&) noexcept = default;
ValuePool& ValuePool::operator=(ValuePool&&) noexcept = default;
ValuePool::~ValuePool() = default;

std::optional<Value> ValuePool::find_string(std::string_view text) const {
  if (const auto inherited = base_ != nullptr ? base_->find_string(text) : std::nullopt) {
    return inherited;
  }
  const auto found = tables_->string_values.find(text);
  return found == tables_->string_values.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Value> ValuePool::find_big(const Integer& number) const {
  if (const auto inherited = base_ != nullptr ? base_->find_big(number) : std::nullopt) {
    return inherited;
  }
  const auto found = tables_->integer_values.find(number);
  return found == tables_->integer_values.end() ? std::nullopt : std::optional(found->second);
}

Value ValuePool::string(std::string_view text) {
  if (const auto known = find_string(text)) {
    return *known;
  }
  auto* copy = static_cast<char*>(tables_->characters.allocate(text.size() + 1, 1));
  std::ranges::copy(text, copy);
  const Value value(Value::Kind::string, tables_->first_string + tables_->strings.size());
  tables_->string_values.emplace(tables_->strings.emplace_back(copy, text.size()), value);
  return value;
}

Value ValuePool::integer(const Integer& number) {
  if (const auto small = number.to_int64(); small && Value::fits_small(*small)) {
    return Value::small(*small);
  }
  if (const auto known = find_big(number)) {
    return *known;
  }
  const Value value(Value::Kind::big_integer, tables_->first_integer + tables_->integers.size());
  tables_->integers.push_back(number);
  tables_->integer_values.emplace(number, value);
  return value;
}

Value ValuePool::list(Values items) {
  tables_->lists.emplace_back(items.begin(), items.end());
  return {Value::Kind::list, tables_->first_list + tables_->lists.size() - 1};
}

std::string_view ValuePool::text(Value string) const {
  return string.index() < tables_->first_string
             ? base_->text(string)
             : tables_->strings[string.index() - tables_->first_string];
}

Integer ValuePool::number(Value integer) const {
  if (integer.is_small()) {
    return integer.as_small();
  }
  return integer.index() < tables_->first_integer
             ? base_->number(integer)
             : tables_->integers[integer.index() - tables_->first_integer];
}

Values ValuePool::items(Value list) const {
  return list.index() < tables_->first_list ? base_->items(list)
                                            : tables_->lists[list.index() - tables_->first_list];
}

void ValuePool::clear() {
  tables_->string_values.clear();
  tables_->strings.clear();
  tables_->characters.release();
  tables_->integers.clear();
  tables_->integer_values.clear();
  tables_->lists.clear();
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
