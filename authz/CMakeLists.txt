pkg_check_modules(RTCHECK_RAPIDJSON REQUIRED IMPORTED_TARGET RapidJSON)

add_library(rtcheck_authz OBJECT
  api/c_api.cpp
  api/policy.cpp
  api/to_string.cpp
  credentials/add_tokens.cpp
  credentials/admission.cpp
  credentials/held.cpp
  credentials/token.cpp
  credentials/token_files.cpp
  crypto/bytes.cpp
  crypto/jws.cpp
  crypto/private_key.cpp
  crypto/public_key.cpp
  decide/decider.cpp
  decide/parameters.cpp
  decide/settings.cpp
  decide/workspace.cpp
  decide/written_role.cpp
  explain/chain.cpp
  explain/denial.cpp
  explain/near_misses.cpp
  explain/undecided.cpp
  explain/unknown_names.cpp
  explain/wording.cpp
  json/answer_json.cpp
  json/json_fields.cpp
  json/json_value.cpp
  json/listing_json.cpp
  json/request_json.cpp
  json/token_json.cpp
  list/inquiry.cpp
  list/listing.cpp
  list/memberships.cpp
  list/mentioned.cpp
  list/wildcards.cpp
  load/change.cpp
  load/diagnostics.cpp
  load/input_file.cpp
  load/loaded_policy.cpp
  load/policy_files.cpp
  portable/absences.cpp
  portable/check_proof.cpp
  portable/policy_digest.cpp
  portable/proof_names.cpp
  portable/read_steps.cpp
  portable/write_proof.cpp
  proof/checker.cpp
  proof/exact_valuation.cpp
  proof/named_choices.cpp
  proof/proof_builder.cpp
  proof/valuation.cpp
)
target_include_directories(rtcheck_authz PUBLIC include)
target_link_libraries(rtcheck_authz
  PUBLIC rtcheck_policy OpenSSL::Crypto
  PRIVATE PkgConfig::RTCHECK_GMP PkgConfig::RTCHECK_RAPIDJSON)

add_library(rtcheck SHARED)
add_library(rtcheck::rtcheck ALIAS rtcheck)
target_sources(rtcheck PUBLIC FILE_SET HEADERS BASE_DIRS include
  FILES include/rtcheck/export.h include/rtcheck/rtcheck.h include/rtcheck/rtcheck.hpp)
target_compile_features(rtcheck INTERFACE cxx_std_20)
target_link_libraries(rtcheck PRIVATE rtcheck_authz)
target_link_options(rtcheck PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/package/exports.map)
set_target_properties(rtcheck PROPERTIES
  VERSION ${PROJECT_VERSION}
  # It changes only when a program would have to be compiled again.
  SOVERSION 0.2)

if(RTCHECK_COMMAND)
  find_package(CLI11 REQUIRED)
  add_library(rtcheck_cli OBJECT
    cli/shared/input.cpp
    cli/shared/memory.cpp
    cli/shared/output.cpp
    cli/shared/usage.cpp
  )
  target_link_libraries(rtcheck_cli PUBLIC rtcheck_authz CLI11::CLI11 PRIVATE PkgConfig::RTCHECK_GMP)

  add_library(rtcheck_audit OBJECT
    audit/diff/agenda.cpp
    audit/diff/declarations.cpp
    audit/diff/new_statements.cpp
    audit/diff/policy_diff.cpp
    audit/diff/suspects.cpp
    audit/expectations/expectation.cpp
    audit/expectations/test_run.cpp
    audit/lint/attributes.cpp
    audit/lint/conditions.cpp
    audit/lint/cycles.cpp
    audit/lint/delegation.cpp
    audit/lint/exclusions.cpp
    audit/lint/expiry.cpp
    audit/lint/lint.cpp
    audit/lint/look_alikes.cpp
    audit/lint/recursion.cpp
    audit/lint/redundancy.cpp
    audit/lint/roles.cpp
    audit/lint/sarif.cpp
    audit/lint/silence.cpp
    audit/questions/census.cpp
    audit/questions/example.cpp
    audit/questions/given.cpp
    audit/questions/open_policy.cpp
    audit/questions/selection.cpp
    audit/questions/surplus.cpp
    audit/questions/survey.cpp
    audit/report/page.cpp
    audit/report/report.cpp
    audit/report/role_graph.cpp
    audit/report/roster.cpp
    audit/results.cpp
    audit/safety/edit_search.cpp
    audit/safety/futures.cpp
    audit/safety/restriction.cpp
    audit/safety/safety.cpp
    audit/safety/variant.cpp
  )
  target_link_libraries(rtcheck_audit PUBLIC rtcheck_authz)
  foreach(file frame.html style.css dom.js graph.js main.js)
    cmake_path(GET file STEM part)
    file(READ audit/report/page/${file} PAGE_${part})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS audit/report/page/${file})
  endforeach()
  configure_file(audit/report/page/page_parts.hpp.in page/page_parts.hpp @ONLY)
  target_include_directories(rtcheck_audit PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page)

  add_executable(rtcheck_command
    cli/arguments.cpp
    cli/audit/analyze.cpp
    cli/audit/arguments.cpp
    cli/audit/diff.cpp
    cli/audit/fmt.cpp
    cli/audit/lint.cpp
    cli/audit/list.cpp
    cli/audit/report.cpp
    cli/audit/test.cpp
    cli/compile.cpp
    cli/decide/batch.cpp
    cli/decide/decide.cpp
    cli/main.cpp
    cli/programs/arguments.cpp
    cli/programs/diff.cpp
    cli/programs/eval.cpp
    cli/programs/finite.cpp
    cli/programs/input.cpp
    cli/programs/output.cpp
    cli/programs/plot_file.cpp
    cli/programs/verify.cpp
    cli/programs/verify_report.cpp
    cli/shared/output_file.cpp
    cli/shared/progress.cpp
    cli/trust/arguments.cpp
    cli/trust/check_proof.cpp
    cli/trust/inspect.cpp
    cli/trust/key_files.cpp
    cli/trust/keygen.cpp
    cli/trust/sign.cpp
  )
  target_compile_definitions(rtcheck_command PRIVATE RTCHECK_VERSION="${PROJECT_VERSION}")
  target_link_libraries(rtcheck_command PRIVATE rtcheck_audit rtcheck_authz rtcheck_cli)
  set_target_properties(rtcheck_command PROPERTIES
    OUTPUT_NAME rtcheck
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

  find_package(OpenSSL 3.0 REQUIRED COMPONENTS SSL)
  find_package(SQLite3 REQUIRED)
  pkg_check_modules(RTCHECK_LIBPQ REQUIRED IMPORTED_TARGET libpq)
  add_library(rtcheck_store OBJECT
    store/archive.cpp
    store/basis.cpp
    store/entries.cpp
    store/place.cpp
    store/postgres.cpp
    store/replica.cpp
    store/sqlite.cpp
    store/store.cpp
    store/unread_entries.cpp
    store/write_warnings.cpp
  )
  target_link_libraries(rtcheck_store PUBLIC rtcheck_authz SQLite::SQLite3 PkgConfig::RTCHECK_LIBPQ)

  add_library(rtcheck_http OBJECT http/connection.cpp http/server.cpp http/wire.cpp)
  target_link_libraries(rtcheck_http PUBLIC rtcheck_common OpenSSL::SSL)
  # GCC warns that ThreadSanitizer does not model Asio's fences.
  target_compile_options(rtcheck_http PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)

  add_library(rtcheck_authzen OBJECT service/authzen_request.cpp)
  target_link_libraries(rtcheck_authzen PUBLIC rtcheck_authz)

  add_executable(rtcheck_service
    service/call.cpp
    service/callers.cpp
    service/decision_log.cpp
    service/evaluation.cpp
    service/file_watch.cpp
    service/journal.cpp
    service/live_policy.cpp
    service/metrics.cpp
    service/page.cpp
    service/router.cpp
    service/search.cpp
    service/service.cpp
    service/store_endpoints.cpp
    service_cli/main.cpp
    service_cli/serve.cpp
    service_cli/store.cpp
  )
  target_link_libraries(rtcheck_service
    PRIVATE rtcheck_authz rtcheck_authzen rtcheck_cli rtcheck_http rtcheck_store)
  set_target_properties(rtcheck_service PROPERTIES
    OUTPUT_NAME rtcheck-service
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(rtcheck_command rtcheck_service)
endif()

if(RTCHECK_INSTALL)
  include(package/install.cmake)
endif()
