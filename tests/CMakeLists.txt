find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

add_executable(rtcheck_tests
  naive/evaluate.cpp
  naive/generate.cpp
  naive/print.cpp
  properties/bounds_test.cpp
  properties/meaning_test.cpp
  properties/proofs_test.cpp
  properties/scenario.cpp
  support/asking.cpp
  support/main.cpp
  support/proved.cpp
)
target_link_libraries(rtcheck_tests PRIVATE rtcheck_authz GTest::gmock rapidcheck)
gtest_discover_tests(rtcheck_tests DISCOVERY_MODE PRE_TEST)
