#include "tests/support/folders.hpp"

namespace rtcheck::test {

std::filesystem::path shared_folder() { return RTCHECK_SHARED_DIR; }
std::filesystem::path fuzz_folder() { return RTCHECK_FUZZ_DIR; }

}  // namespace rtcheck::test
