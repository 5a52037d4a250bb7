cmake_minimum_required(VERSION 3.25)
project(rtcheck VERSION 0.4.0 DESCRIPTION "A trust-management policy engine" LANGUAGES C CXX)

option(RTCHECK_TESTS "Build the tests and the examples; needs both programs" ${PROJECT_IS_TOP_LEVEL})
option(RTCHECK_COMMAND "Build the rtcheck command" ${PROJECT_IS_TOP_LEVEL})
option(RTCHECK_SERVICE "Build rtcheck-service with the command; needs SQLite and libpq" ON)
option(RTCHECK_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})
option(RTCHECK_BENCH "Build the benchmarks" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.81 REQUIRED)
find_package(fmt REQUIRED)
find_package(OpenSSL 3.0 REQUIRED COMPONENTS Crypto)
find_package(pegtl 3.2 REQUIRED)
pkg_check_modules(RTCHECK_GMP REQUIRED IMPORTED_TARGET gmpxx)

# What every target of this project is compiled with.
add_library(rtcheck_common INTERFACE)
target_include_directories(rtcheck_common INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(rtcheck_common INTERFACE Boost::headers fmt::fmt Threads::Threads)
target_compile_options(rtcheck_common INTERFACE
  -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wnon-virtual-dtor
  # GCC 12 misjudges the inline buffer of Boost's small_vector.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
# GCC then collects its garbage less often, which saves a sixth of the time of a large unit.
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(rtcheck_common INTERFACE --param=ggc-min-heapsize=786432)
endif()
# Compiled paths are relative, so that a compiler cache serves every checkout.
target_compile_options(rtcheck_common INTERFACE -ffile-prefix-map=${PROJECT_SOURCE_DIR}=.)

# Adds the sources of some folders to a target. A unity build compiles them as one unit, so a change
# elsewhere never regroups them.
function(rtcheck_add_folders target)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  string(MAKE_C_IDENTIFIER ${ARGV1} unit)
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

add_subdirectory(engine)
add_subdirectory(policy)
add_subdirectory(authz)

if(RTCHECK_BENCH)
  add_subdirectory(tests/bench/credentials)
  add_subdirectory(tests/bench/decisions)
endif()

if(RTCHECK_TESTS)
  enable_testing()
  # So that the linter finds their own settings.
  block()
    set(CMAKE_UNITY_BUILD OFF)
    add_subdirectory(examples/embed)
  endblock()
  add_subdirectory(tests)
endif()
