find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# Labels:
#   integration   needs Chromium, nginx, PostgreSQL, Node or the packaging tools
#   release-only  is too slow for a sanitizer, or cannot be linked with one

set(RTCHECK_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "The conformance cases")

# C++

add_library(rtcheck_testing STATIC)
rtcheck_add_folders(rtcheck_testing support naive fuzz)
target_link_libraries(rtcheck_testing PUBLIC
  rtcheck_audit rtcheck_service rtcheck_verifier rtcheck_library
  GTest::gmock rapidcheck PkgConfig::RTCHECK_GMP)
# In one small file, so that the others compile alike in every checkout.
set_source_files_properties(support/folders.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS
    "RTCHECK_SHARED_DIR=\"${RTCHECK_SHARED_DIR}\";RTCHECK_FUZZ_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}/fuzz\"")

add_executable(rtcheck_fuzz EXCLUDE_FROM_ALL fuzz/main/main.cpp)
target_link_libraries(rtcheck_fuzz PRIVATE rtcheck_testing rtcheck_library -fsanitize=fuzzer)
target_compile_options(rtcheck_library PUBLIC
  $<$<CXX_COMPILER_ID:Clang>:-fsanitize-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/fuzz/ignored.txt>)
set_target_properties(rtcheck_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(rtcheck_tests main.cpp)
rtcheck_add_folders(rtcheck_tests engine/* policy/*)
rtcheck_add_folders(rtcheck_tests authz/support authz/checker authz/library authz/audit released)
rtcheck_add_folders(rtcheck_tests properties)
target_link_libraries(rtcheck_tests PRIVATE rtcheck_testing rtcheck_library)
gtest_discover_tests(rtcheck_tests DISCOVERY_MODE PRE_TEST TEST_FILTER -Long*)
add_test(NAME Long COMMAND rtcheck_tests --gtest_filter=Long*)
set_tests_properties(Long PROPERTIES LABELS release-only)

add_executable(rtcheck_allocation_test authz/library/allocation/allocation_test.cpp)
target_link_libraries(rtcheck_allocation_test PRIVATE rtcheck rtcheck_common GTest::gtest_main)
add_test(NAME Allocation COMMAND rtcheck_allocation_test)
set_tests_properties(Allocation PROPERTIES LABELS release-only)

# Transcripts: the `console` blocks of each Markdown file that has any

file(GLOB_RECURSE pages RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/docs/*.md *.md)
foreach(page README.md ${pages})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${page})
  file(STRINGS ${PROJECT_SOURCE_DIR}/${page} blocks REGEX "^```console$")
  if(blocks)
    add_test(NAME ${page}
      COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/support/run_transcript.py
              ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/${page})
  endif()
endforeach()
set_tests_properties(
  README.md docs/papers.md docs/reference/library.md tests/authz/package/installed.md
  tests/authz/package/library.md tests/authz/package/setup.md PROPERTIES LABELS release-only)
set_tests_properties(tests/authz/package/packages.md tests/authz/package/vendored.md
  PROPERTIES LABELS "integration;release-only")
set_tests_properties(tests/authz/command/jose/jose.md PROPERTIES LABELS integration)

# Python and Node

function(add_python_test name folder tests)
  add_test(NAME ${name}.${tests} COMMAND Python3::Interpreter -B -m unittest ${tests}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(${name}.${tests} PROPERTIES LABELS "${ARGN}"
    ENVIRONMENT "RTCHECK=$<TARGET_FILE:rtcheck_command>;RTCHECK_SHARED_DIR=${RTCHECK_SHARED_DIR}")
endfunction()

add_python_test(Input authz/command/input test_saved)
# A sanitizer reserves more than the cap on memory.
add_python_test(Input authz/command/input test_limits release-only)
foreach(tests test_authzen test_operation test_store.Sqlite)
  add_python_test(Service authz/service ${tests})
endforeach()
foreach(tests test_nginx test_standby test_store.Postgres)
  add_python_test(Service authz/service ${tests} integration)
endforeach()
add_python_test(Docs docs test_links release-only)
add_python_test(Layers layers test_layers release-only)

add_test(NAME Report COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/authz/audit/report/page_test.js)
set_tests_properties(Report PROPERTIES LABELS "integration;release-only"
  ENVIRONMENT "RTCHECK=$<TARGET_FILE:rtcheck_command>;NODE_PATH=${PROJECT_BINARY_DIR}/report/node_modules")

# Conformance

foreach(cases policies openfga programs slips)
  if(EXISTS ${RTCHECK_SHARED_DIR}/cases/${cases}.cases)
    add_test(NAME Conformance.${cases}
      COMMAND Python3::Interpreter ${RTCHECK_SHARED_DIR}/check-cases
              $<TARGET_FILE:rtcheck_command> ${RTCHECK_SHARED_DIR}/cases/${cases}.cases)
  else()
    add_test(NAME Conformance.${cases}
      COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${RTCHECK_SHARED_DIR} is absent")
    set_tests_properties(Conformance.${cases} PROPERTIES SKIP_REGULAR_EXPRESSION "^skipped")
  endif()
endforeach()
# The runner allows each case only 20 seconds.
set_tests_properties(Conformance.policies Conformance.programs PROPERTIES LABELS release-only)
