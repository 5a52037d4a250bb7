#include <gtest/gtest.h>

#include "authz/support/policy_files.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/folders.hpp"

namespace rtcheck::fuzz {
namespace {

// They are the fuzzers' seeds, and what once showed a fault.
TEST(Fuzzing, FindsNoFaultInTheKeptInputs) {
  for (const auto& [name, target] : targets()) {
    authz::PolicyFiles files;
    for (const auto& entry :
         std::filesystem::directory_iterator(test::fuzz_folder() / "inputs" / name)) {
      files.add(authz::InputFile(entry.path()));
    }
    EXPECT_FALSE(files.sources.empty()) << name;
    for (const Source& input : files.sources) {
      EXPECT_NO_THROW(target(input.text)) << input.name;
    }
  }
}

}  // namespace
}  // namespace rtcheck::fuzz
