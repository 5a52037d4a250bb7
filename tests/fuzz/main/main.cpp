#include <cstdlib>
#include <span>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets it
  static const char* const name = std::getenv("RTCHECK_FUZZ");
  static const auto target = rtcheck::fuzz::targets().at(name != nullptr ? name : "policies");
  target({bytes, size});
  return 0;
}
