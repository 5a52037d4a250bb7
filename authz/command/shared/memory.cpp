#include "authz/command/shared/memory.hpp"

#include <gmp.h>

#include <cstdio>
#include <cstdlib>
#include <tuple>

#include "authz/command/shared/output.hpp"

namespace rtcheck::cli {
namespace {

void* reallocate(void* old, std::size_t /*unused*/, std::size_t size) {
  void* block = std::realloc(old, size);  // NOLINT(*-no-malloc, *-owning-memory): GMP frees it
  if (block == nullptr) {
    std::ignore = flush_output();
    std::ignore = std::fputs("rtcheck: error: memory ran out\n", stderr);
    std::_Exit(static_cast<int>(ExitStatus::error));
  }
  return block;
}

}  // namespace

void exit_when_gmp_lacks_memory() {
  mp_set_memory_functions([](std::size_t size) { return reallocate(nullptr, 0, size); }, reallocate,
                          nullptr);
}

}  // namespace rtcheck::cli
