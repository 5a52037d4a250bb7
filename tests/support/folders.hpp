#pragma once

#include <filesystem>

namespace rtcheck::test {

/// The conformance cases. It may be absent.
std::filesystem::path shared_folder();
std::filesystem::path fuzz_folder();

}  // namespace rtcheck::test
