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

/// A run of items in an Arena. Unlike a span, it survives the arena's growth.
struct Slice {
  std::uint32_t begin = 0;
  std::uint32_t size = 0;
};

/// Many short sequences in one allocation, which `clear` keeps for the next use.
template <class T>
class Arena {
 public:
  /// `items` must not point into this arena.
  Slice add(std::span<const T> items) {
    const std::size_t begin = items_.size();
    items_.insert(items_.end(), items.begin(), items.end());
    return since(begin);
  }
  void push(const T& item) { items_.push_back(item); }

  /// Everything pushed since the arena had the size `begin`.
  [[nodiscard]] Slice since(std::size_t begin) const {
    if (items_.size() > std::numeric_limits<std::uint32_t>::max()) [[unlikely]] {
      throw std::length_error("too many items for a 32-bit offset");
    }
    return {.begin = static_cast<std::uint32_t>(begin),
            .size = static_cast<std::uint32_t>(items_.size() - begin)};
  }
  std::span<T> operator[](Slice slice) { return {items_.data() + slice.begin, slice.size}; }
  std::span<const T> operator[](Slice slice) const {
    return {items_.data() + slice.begin, slice.size};
  }

  [[nodiscard]] std::size_t size() const { return items_.size(); }
  void truncate(std::size_t size) { items_.resize(size); }
  void clear() { items_.clear(); }

 private:
  std::vector<T> items_;
};

}  // namespace rtcheck::engine
