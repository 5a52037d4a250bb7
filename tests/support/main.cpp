#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // The same cases in every run, unless RC_PARAMS asks for others.
  setenv("RC_PARAMS", "seed=1 max_discard_ratio=1",
         0);  // NOLINT(concurrency-mt-unsafe): no thread runs yet
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
