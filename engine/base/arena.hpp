#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace rtcheck::engine {

/// A run of items in an Arena. Unlike a span, it survives the arena's growth.
struct Slice {
  std::uint32_t begin = 0;
  std::uint32_t size = 0;
};

/// Many short sequences in one allocation, which `clear` keeps for the next use. Dropped items are
/// not destroyed, so that adding and clearing take only a few instructions.
template <class T>
class Arena {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  Arena() = default;
  Arena(const Arena&) = default;
  Arena(Arena&& other) noexcept { *this = std::move(other); }
  Arena& operator=(const Arena&) = default;
  Arena& operator=(Arena&& other) noexcept {
    items_.swap(other.items_);
    std::swap(size_, other.size_);
    std::swap(room_, other.room_);
    return *this;
  }
  ~Arena() = default;

  /// Appends `count` items and returns the first. The caller must fill them.
  T* extend(std::size_t count) {
    if (size_ + count > room_) [[unlikely]] {
      grow(size_ + count);
    }
    return items_.data() + std::exchange(size_, static_cast<std::uint32_t>(size_ + count));
  }
  /// `items` must not point into this arena.
  Slice add(std::span<const T> items) {
    const std::size_t begin = size_;
    T* const room = extend(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
      room[i] = items[i];
    }
    return since(begin);
  }
  void push(T item) { *extend(1) = item; }

  /// Everything pushed since the arena had the size `begin`.
  [[nodiscard]] Slice since(std::size_t begin) const {
    return {.begin = static_cast<std::uint32_t>(begin),
            .size = static_cast<std::uint32_t>(size_ - begin)};
  }
  std::span<T> operator[](Slice slice) { return {items_.data() + slice.begin, slice.size}; }
  std::span<const T> operator[](Slice slice) const {
    return {items_.data() + slice.begin, slice.size};
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  void truncate(std::size_t size) { size_ = static_cast<std::uint32_t>(size); }
  void clear() { size_ = 0; }

 protected:
  [[nodiscard]] T* data() { return items_.data(); }
  [[nodiscard]] const T* data() const { return items_.data(); }

 private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    constexpr std::size_t most = std::numeric_limits<std::uint32_t>::max() - 1;
    if (needed > most) {
      throw std::length_error("too many items for a 32-bit offset");
    }
    // The vector doubles its memory, but only what is soon needed is touched.
    items_.resize(std::min(most, needed + 16 + std::min<std::size_t>(needed, 4096)));
    room_ = static_cast<std::uint32_t>(items_.size());
  }

  std::vector<T> items_;
  std::uint32_t size_ = 0;
  std::uint32_t room_ = 0;
};

}  // namespace rtcheck::engine
