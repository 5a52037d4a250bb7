#include "engine/base/string_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>

namespace rtcheck::engine {

[[gnu::flatten]] StringTable::Hash StringTable::hash(std::string_view text) {
  return static_cast<Hash>(XXH3_64bits(text.data(), text.size()));
}

StringTable::Index StringTable::add(std::string_view text, Hash hash) {
  const std::size_t end = characters_.size() + text.size();
  if (end > std::numeric_limits<std::uint32_t>::max()) {
    throw std::length_error("the different names take more than 4 GiB");
  }
  if (end > characters_.capacity()) {
    LargeVector<char> larger;
    larger.reserve(2 * end);
    larger = characters_;
    outgrown_.push_back(std::exchange(characters_, std::move(larger)));
  }
  if (4 * size() >= 3 * slots_.size()) {
    resize(2 * slots_.size());
  }
  const auto index = id_at<Index>(size());
  characters_.resize(end);
  std::ranges::copy(text, characters_.begin() + starts_[size()]);
  starts_.add(static_cast<std::uint32_t>(end));
  insert({.hash = hash, .index = index});
  return index;
}

void StringTable::insert(Slot slot) {
  std::size_t place = home_of(slot.hash);
  while (slots_[place].index != none<Index>) {
    place = after(place);
  }
  slots_[place] = slot;
}

void StringTable::resize(std::size_t slot_count) {
  for (const Slot slot : std::exchange(slots_, LargeVector<Slot>(slot_count))) {
    if (slot.index != none<Index>) {
      insert(slot);
    }
  }
}

void StringTable::clear() {
  if (slots_.size() > fewest_slots) {
    *this = {};
    return;
  }
  std::ranges::fill(slots_, Slot{});
  starts_.clear();
  characters_.clear();
  outgrown_.clear();
}

void StringTable::shrink() {
  outgrown_.clear();
  characters_.shrink_to_fit();
  starts_.shrink();
  resize(fewest_slots + (size() * 5 / 3));
}

}  // namespace rtcheck::engine
