find_package(OpenSSL 3.0 REQUIRED COMPONENTS SSL)
find_package(SQLite3 REQUIRED)
pkg_check_modules(RTCHECK_LIBPQ REQUIRED IMPORTED_TARGET libpq)

add_library(rtcheck_service STATIC)
rtcheck_add_folders(rtcheck_service http)
rtcheck_add_folders(rtcheck_service store)
rtcheck_add_folders(rtcheck_service endpoints .)
target_link_libraries(rtcheck_service
  PUBLIC rtcheck_library
  PRIVATE OpenSSL::SSL SQLite::SQLite3 PkgConfig::RTCHECK_LIBPQ)
# GCC warns that ThreadSanitizer does not model Asio's fences.
target_compile_options(rtcheck_service PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
