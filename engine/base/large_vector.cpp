#include "engine/base/large_vector.hpp"

#include <sys/mman.h>

#include <new>

namespace rtcheck::engine {

void* map_pages(std::size_t bytes) {
  void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) {
    throw std::bad_alloc();
  }
  madvise(start, bytes, MADV_HUGEPAGE);  // Small pages will do if this is refused.
  return start;
}

void unmap_pages(void* start, std::size_t bytes) noexcept { munmap(start, bytes); }

}  // namespace rtcheck::engine
