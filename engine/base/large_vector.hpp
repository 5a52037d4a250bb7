#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace rtcheck::engine {

void* map_pages(std::size_t bytes);
void unmap_pages(void* start, std::size_t bytes) noexcept;

/// Takes large blocks straight from the system. They can then have huge pages, which spare most
/// of the cost of a random access, and they are given back as soon as they are freed.
template <class T>
struct LargeAllocator {
  using value_type = T;
  static constexpr std::size_t least_mapped = (std::size_t{1} << 21U) / sizeof(T);

  LargeAllocator() = default;
  template <class Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*unused*/) {}

  T* allocate(std::size_t count) {
    return count < least_mapped ? std::allocator<T>().allocate(count)
                                : static_cast<T*>(map_pages(count * sizeof(T)));
  }
  void deallocate(T* start, std::size_t count) noexcept {
    if (count < least_mapped) {
      std::allocator<T>().deallocate(start, count);
    } else {
      unmap_pages(start, count * sizeof(T));
    }
  }
  friend bool operator==(LargeAllocator, LargeAllocator) = default;
};

/// For arrays that grow with the number of statements in a policy.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace rtcheck::engine
