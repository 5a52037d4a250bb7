pkg_check_modules(RTCHECK_ISL REQUIRED IMPORTED_TARGET isl)
pkg_check_modules(RTCHECK_UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(RTCHECK_XXHASH REQUIRED libxxhash)

add_library(rtcheck_engine STATIC)
rtcheck_add_folders(rtcheck_engine base text)
rtcheck_add_folders(rtcheck_engine constraints constraints/linear)
rtcheck_add_folders(rtcheck_engine datalog datalog/edges datalog/analysis)
rtcheck_add_folders(rtcheck_engine
  evaluate evaluate/rules evaluate/derivation evaluate/ground evaluate/tabled evaluate/bottom_up)
# For the pragma that vectorises octagon loops; it needs no OpenMP at run time.
target_compile_options(rtcheck_engine PRIVATE -fopenmp-simd)
target_include_directories(rtcheck_engine SYSTEM PRIVATE ${RTCHECK_XXHASH_INCLUDE_DIRS})
target_link_libraries(rtcheck_engine
  PUBLIC rtcheck_common
  PRIVATE PkgConfig::RTCHECK_GMP PkgConfig::RTCHECK_ISL PkgConfig::RTCHECK_UTF8PROC taocpp::pegtl)

if(RTCHECK_COMMAND)
  add_library(rtcheck_verifier STATIC)
  rtcheck_add_folders(rtcheck_verifier verifier/read verifier/output)
  rtcheck_add_folders(rtcheck_verifier
    verifier verifier/evidence verifier/counter verifier/octagons verifier/compare)
  # The grammar's short names would clash with those of other files.
  set_source_files_properties(verifier/read/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(rtcheck_verifier
    PUBLIC rtcheck_engine
    PRIVATE PkgConfig::RTCHECK_GMP taocpp::pegtl)
endif()
