#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <ranges>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include "engine/base/arena.hpp"

namespace rtcheck::engine {

/// Ids are scoped enumerations, so that one kind cannot be passed for another.
template <class T>
concept Id = std::is_enum_v<T> && std::is_same_v<std::underlying_type_t<T>, std::uint32_t>;

template <Id T>
inline constexpr T none{std::numeric_limits<std::uint32_t>::max()};

template <Id T>
constexpr std::size_t index_of(T id) {
  return static_cast<std::size_t>(id);
}

template <Id T>
constexpr T id_at(std::size_t index) {
  if (index >= index_of(none<T>)) [[unlikely]] {
    throw std::length_error("too many items for a 32-bit id");
  }
  return static_cast<T>(index);
}

/// A vector that only its own kind of id can index.
template <Id Key, class T>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(std::size_t size, const T& value = T{}) : items_(size, value) {}

  Key add(T item) {
    items_.push_back(std::move(item));
    return id_at<Key>(items_.size() - 1);
  }
  decltype(auto) operator[](Key id) { return items_[index_of(id)]; }
  decltype(auto) operator[](Key id) const { return items_[index_of(id)]; }

  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] Key next_id() const { return id_at<Key>(items_.size()); }
  [[nodiscard]] auto ids() const {
    return std::views::iota(std::size_t{0}, size()) | std::views::transform(id_at<Key>);
  }
  void resize(std::size_t size, const T& value = T{}) { items_.resize(size, value); }
  void remove_last() { items_.pop_back(); }
  void clear() { items_.clear(); }

  [[nodiscard]] auto begin() { return items_.begin(); }
  [[nodiscard]] auto end() { return items_.end(); }
  [[nodiscard]] auto begin() const { return items_.begin(); }
  [[nodiscard]] auto end() const { return items_.end(); }

 private:
  std::vector<T> items_;
};

/// Like an IdVector, for items that are added and cleared within every request.
template <Id Key, class T>
class IdArena : private Arena<T> {
 public:
  using Arena<T>::clear, Arena<T>::extend, Arena<T>::size;

  Key add(const T& item) {
    const Key id = next_id();
    *extend(1) = item;
    return id;
  }
  T& operator[](Key id) { return this->data()[index_of(id)]; }
  const T& operator[](Key id) const { return this->data()[index_of(id)]; }

  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] Key next_id() const { return static_cast<Key>(size()); }
  [[nodiscard]] auto ids() const {
    return std::views::iota(std::size_t{0}, size()) |
           std::views::transform([](std::size_t index) { return static_cast<Key>(index); });
  }
  [[nodiscard]] const T* begin() const { return this->data(); }
  [[nodiscard]] const T* end() const { return this->data() + size(); }
};

}  // namespace rtcheck::engine
