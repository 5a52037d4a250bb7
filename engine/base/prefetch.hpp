#pragma once

namespace rtcheck::engine {

/// Starts to bring memory into the cache. The address need not be valid.
inline void prefetch_line(const void* address) {
  __builtin_prefetch(address);
  // GCC drops the call of a function that only prefetches, as having no effect.
  asm volatile("");  // NOLINT(*-no-assembler)
}

}  // namespace rtcheck::engine
