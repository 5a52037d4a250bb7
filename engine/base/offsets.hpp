#pragma once

#include <cstdint>

#include "engine/base/large_vector.hpp"
#include "engine/base/prefetch.hpp"

namespace rtcheck::engine {

/// Where each of many consecutive sequences starts in one array.
class Offsets {
 public:
  /// How many sequences there are.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Where a sequence starts. Index `size()` gives the end of the last one.
  std::uint32_t operator[](std::size_t index) const { return all_[index]; }

  void add(std::uint32_t end) {
    all_.push_back(end);
    samples_.back() = end;
    if (++size_ % stride == 0) {
      samples_.push_back(end);
    }
  }
  void clear() {
    size_ = 0;
    all_.resize(1);
    samples_.assign(2, 0);
  }
  void reserve(std::size_t count) { all_.reserve(count + 1); }
  void shrink() { all_.shrink_to_fit(); }

  /// Prefetches a sequence's offset and, without waiting for it, the items at an estimate of that
  /// offset. The estimate comes from samples that are few enough to stay in the cache.
  void prefetch_sequence(std::size_t index, const auto* items) const {
    if (size_ > max_in_cache && index < size_) {
      prefetch_line(&all_[index]);
      const std::size_t low = samples_[index / stride];
      const std::size_t high = samples_[(index / stride) + 1];
      prefetch_line(items + low + ((high - low) * (index % stride) / stride));
      prefetch_line(items + low + ((high - low) * ((index % stride) + 1) / stride));
    }
  }

 private:
  static constexpr std::size_t stride = 32;
  static constexpr std::size_t max_in_cache = 1024;

  LargeVector<std::uint32_t> all_{0U};
  /// Every `stride`th offset, and then the end.
  std::vector<std::uint32_t> samples_{0U, 0U};
  std::size_t size_ = 0;
};

}  // namespace rtcheck::engine
