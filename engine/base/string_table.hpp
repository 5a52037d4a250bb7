#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/base/id.hpp"
#include "engine/base/offsets.hpp"

namespace rtcheck::engine {

/// Interns strings and numbers them from zero, at about 17 bytes each beyond their text. Its three
/// flat arrays are quick to copy, and a lookup can be prefetched.
class StringTable {
 public:
  enum class Hash : std::uint32_t {};
  enum class Index : std::uint32_t {};

  StringTable() = default;
  StringTable(const StringTable& other)
      : slots_(other.slots_), starts_(other.starts_), characters_(other.characters_) {}
  StringTable(StringTable&&) = default;
  StringTable& operator=(const StringTable&) = delete;
  StringTable& operator=(StringTable&&) = default;
  ~StringTable() = default;

  static Hash hash(std::string_view text);

  [[nodiscard]] std::size_t size() const { return starts_.size(); }
  /// The view is valid until `clear` or `shrink`.
  [[nodiscard]] std::string_view text(Index index) const {
    const std::uint32_t start = starts_[index_of(index)];
    return {characters_.data() + start, starts_[index_of(index) + 1] - start};
  }

  /// `none` if the table lacks the string.
  [[nodiscard]] Index find(std::string_view wanted, Hash hash) const {
    std::size_t place = next_with(hash, home_of(hash));
    while (slots_[place].index != none<Index> && text(slots_[place].index) != wanted) {
      place = next_with(hash, after(place));
    }
    return slots_[place].index;
  }
  /// The text must be new.
  Index add(std::string_view text, Hash hash);

  // Prefetch the two dependent reads of `find`. `prefetch_text` returns the likely result.
  void prefetch_slot(Hash hash) const { prefetch_line(&slots_[home_of(hash)]); }
  [[nodiscard]] Index prefetch_text(Hash hash) const {
    const Index likely = slots_[next_with(hash, home_of(hash))].index;
    starts_.prefetch_sequence(index_of(likely), characters_.data());
    return likely;
  }

  void clear();
  /// Frees the spare capacity.
  void shrink();

 private:
  static constexpr std::size_t fewest_slots = 16;

  struct Slot {
    Hash hash{};
    Index index = none<Index>;
  };

  /// Slots are in the order of their hashes, so a larger table is filled from front to back.
  [[nodiscard]] std::size_t home_of(Hash hash) const {
    return (static_cast<std::size_t>(hash) * slots_.size()) >> 32U;
  }
  [[nodiscard]] std::size_t after(std::size_t place) const {
    return place + 1 == slots_.size() ? 0 : place + 1;
  }
  /// The first slot from `place` on that has the hash, or is free.
  [[nodiscard]] std::size_t next_with(Hash hash, std::size_t place) const {
    while (slots_[place].hash != hash && slots_[place].index != none<Index>) {
      place = after(place);
    }
    return place;
  }
  void insert(Slot slot);
  void resize(std::size_t slot_count);

  LargeVector<Slot> slots_{fewest_slots};
  Offsets starts_;
  LargeVector<char> characters_;
  /// Earlier copies of the characters, which views may still point into.
  std::vector<LargeVector<char>> outgrown_;
};

}  // namespace rtcheck::engine
