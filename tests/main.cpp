#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // The same cases in every run, unless RC_PARAMS asks for others.
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no thread runs yet
  setenv("RC_PARAMS", "seed=1 max_discard_ratio=1", 0);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
