find_package(SQLite3)

add_executable(rtcheck_bench floor.cpp harness.cpp listings.cpp rtcheck.cpp sqlite.cpp)
target_link_libraries(rtcheck_bench PRIVATE rtcheck rtcheck_common)
set_target_properties(rtcheck_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(SQLite3_FOUND)
  target_link_libraries(rtcheck_bench PRIVATE SQLite::SQLite3)
  target_compile_definitions(rtcheck_bench PRIVATE RTCHECK_HAS_SQLITE)
endif()
