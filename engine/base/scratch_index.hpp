#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/base/id.hpp"

namespace rtcheck::engine {

/// A hash index of items that are kept elsewhere. Unlike a standard hash table, it is emptied in
/// constant time, which matters since most searches are short.
template <Id Key>
class ScratchIndex {
 public:
  /// `none` if no item of that hash satisfies `matches`.
  [[nodiscard]] Key find(std::size_t hash, const auto& matches) const {
    const Slot& slot = slots_[place_of(static_cast<std::uint32_t>(hash), matches)];
    return slot.era == era_ ? slot.key : none<Key>;
  }

  /// The item that matches, or else `fresh`, which is then added.
  Key find_or_add(std::size_t hash, Key fresh, const auto& matches) {
    Slot& slot = slots_[place_of(static_cast<std::uint32_t>(hash), matches)];
    if (slot.era == era_) {
      return slot.key;
    }
    slot = {.era = era_, .hash = static_cast<std::uint32_t>(hash), .key = fresh};
    if (++size_ > mask_ / 4) [[unlikely]] {
      grow();
    }
    return fresh;
  }

  void clear() {
    size_ = 0;
    ++era_;
  }

 private:
  static constexpr std::size_t first_size = 256;

  struct Slot {
    /// The slot is free unless this equals `era_`, so `clear` need not touch the slots.
    std::uint64_t era = 0;
    std::uint32_t hash = 0;
    Key key{};
  };

  [[nodiscard]] std::size_t place_of(std::uint32_t hash, const auto& matches) const {
    std::size_t place = hash & mask_;
    while (slots_[place].era == era_ &&
           (slots_[place].hash != hash || !matches(slots_[place].key))) {
      place = (place + 1) & mask_;
    }
    return place;
  }

  [[gnu::noinline]] void grow() {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    mask_ = slots_.size() - 1;
    for (const Slot& slot : old) {
      if (slot.era == era_) {
        slots_[place_of(slot.hash, [](Key /*unused*/) { return false; })] = slot;
      }
    }
  }

  std::vector<Slot> slots_{first_size};
  std::size_t mask_ = first_size - 1;
  std::size_t size_ = 0;
  std::uint64_t era_ = 1;
};

}  // namespace rtcheck::engine
