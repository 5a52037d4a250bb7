find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

set(RTCHECK_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "The conformance cases")

add_library(rtcheck_testing OBJECT
  fuzz/evaluation.cpp
  fuzz/policies.cpp
  fuzz/programs.cpp
  fuzz/requests.cpp
  naive/counters.cpp
  naive/evaluate.cpp
  naive/generate.cpp
  naive/graphs.cpp
  naive/print.cpp
  properties/scenario.cpp
  support/asking.cpp
  support/audited.cpp
  support/proved.cpp
  support/prover.cpp
  support/verified.cpp
)
target_link_libraries(rtcheck_testing
  PUBLIC rtcheck_audit rtcheck_authz rtcheck_authzen GTest::gmock rapidcheck PkgConfig::RTCHECK_GMP)
target_compile_definitions(rtcheck_testing PUBLIC
  RTCHECK_SHARED_DIR="${RTCHECK_SHARED_DIR}" RTCHECK_FUZZ_DIR="${CMAKE_CURRENT_SOURCE_DIR}/fuzz")
set(tested rtcheck_testing rtcheck_audit rtcheck_authz rtcheck_authzen)

add_executable(rtcheck_fuzz EXCLUDE_FROM_ALL fuzz/main.cpp)
target_link_libraries(rtcheck_fuzz PRIVATE ${tested} -fsanitize=fuzzer)
target_compile_options(rtcheck_authz PUBLIC
  $<$<CXX_COMPILER_ID:Clang>:-fsanitize-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/fuzz/ignored.txt>)
set_target_properties(rtcheck_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(rtcheck_tests
  audit/diff_test.cpp
  audit/lint_test.cpp
  audit/memberships_test.cpp
  authz/api_test.cpp
  authz/change_test.cpp
  authz/checker_test.cpp
  authz/json_test.cpp
  authz/loops_test.cpp
  authz/scale_test.cpp
  authz/verdicts_test.cpp
  credentials/credentials_test.cpp
  credentials/portable_proof_test.cpp
  credentials/token_test.cpp
  engine/constraint_test.cpp
  engine/integer_test.cpp
  engine/linear_test.cpp
  engine/solver_test.cpp
  fuzz/inputs_test.cpp
  policy/compile_test.cpp
  policy/errors_test.cpp
  policy/slips_test.cpp
  policy/syntax_test.cpp
  programs/evidence_test.cpp
  programs/finiteness_test.cpp
  programs/reading_test.cpp
  programs/verifier_test.cpp
  properties/bounds_test.cpp
  properties/counters_test.cpp
  properties/diff_test.cpp
  properties/graphs_test.cpp
  properties/listing_test.cpp
  properties/meaning_test.cpp
  properties/memberships_test.cpp
  properties/plain_lines_test.cpp
  properties/proofs_test.cpp
  properties/read_back_test.cpp
  properties/safety_test.cpp
  properties/shortcuts_test.cpp
  properties/signed_test.cpp
  properties/tidying_test.cpp
  released/api_test.cpp
  support/main.cpp
)
target_link_libraries(rtcheck_tests PRIVATE ${tested})
gtest_discover_tests(rtcheck_tests DISCOVERY_MODE PRE_TEST TEST_FILTER -Long*)
add_test(NAME Long COMMAND rtcheck_tests --gtest_filter=Long*)
set_tests_properties(Long PROPERTIES LABELS release-only)

add_executable(rtcheck_allocation_test authz/allocation_test.cpp)
target_link_libraries(rtcheck_allocation_test PRIVATE rtcheck rtcheck_common GTest::gtest_main)
add_test(NAME Allocation COMMAND rtcheck_allocation_test)
set_tests_properties(Allocation PROPERTIES LABELS release-only)

function(add_transcript name file)
  add_test(NAME Transcript.${name}
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli/run_transcript.py
            ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/${file})
endfunction()

add_transcript(Batch tests/cli/batch.md)
add_transcript(Examples tests/cli/examples.md)
add_transcript(Explanations tests/cli/explanations.md)
add_transcript(Files tests/cli/files.md)
add_transcript(Slips tests/cli/slips.md)
add_transcript(Usage tests/cli/usage.md)
add_transcript(Keys tests/cli/keys.md)
add_transcript(CredentialCommands tests/cli/credentials.md)
add_transcript(Stored tests/stored/stored.md)
add_transcript(Released tests/released/interfaces.md)
add_transcript(Jose tests/interop/jose.md)
add_transcript(Credentials docs/credentials.md)
add_transcript(Proofs docs/proofs.md)
add_transcript(Service docs/service.md)
add_transcript(Store docs/store.md)
add_transcript(Commands docs/commands.md)
add_transcript(ProgramCommands tests/cli/programs.md)
add_transcript(Programs docs/programs.md)
add_transcript(Verification docs/verification.md)
add_transcript(Papers docs/papers.md)
add_transcript(Auditing docs/auditing.md)
add_transcript(AuditCommands tests/cli/audit.md)
add_transcript(Readme README.md)
add_transcript(Embedding docs/embedding.md)
add_transcript(Installed tests/package/installed.md)
add_transcript(Vendored tests/package/vendored.md)
add_transcript(Packages tests/package/packages.md)
add_transcript(Setup tests/package/setup.md)
# A sanitized library links only into sanitized programs.
set_tests_properties(
  Transcript.Readme Transcript.Embedding Transcript.Installed Transcript.Vendored Transcript.Setup
  Transcript.Packages PROPERTIES LABELS release-only)

add_test(NAME Report COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/report/page_test.js)
set_tests_properties(Report PROPERTIES LABELS release-only
  ENVIRONMENT "RTCHECK=$<TARGET_FILE:rtcheck_command>;NODE_PATH=${PROJECT_BINARY_DIR}/report/node_modules")

foreach(tests test_limits test_saved)
  add_test(NAME Input.${tests} COMMAND Python3::Interpreter -B -m unittest ${tests}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/input)
  set_tests_properties(Input.${tests} PROPERTIES ENVIRONMENT RTCHECK=$<TARGET_FILE:rtcheck_command>)
endforeach()
# A sanitizer reserves more than the cap on memory.
set_tests_properties(Input.test_limits PROPERTIES LABELS release-only)

foreach(tests test_authzen test_operation test_store.Sqlite test_store.Postgres test_standby)
  add_test(NAME Service.${tests} COMMAND Python3::Interpreter -B -m unittest ${tests}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/service)
  set_tests_properties(Service.${tests} PROPERTIES
    ENVIRONMENT "RTCHECK=$<TARGET_FILE:rtcheck_command>;RTCHECK_SHARED_DIR=${RTCHECK_SHARED_DIR}")
endforeach()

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
# Too slow under the sanitizers. The conformance runner allows each case only 20 seconds.
set_tests_properties(Conformance.policies Conformance.programs Transcript.Papers PROPERTIES LABELS release-only)
