pkg_check_modules(RTCHECK_RAPIDJSON REQUIRED IMPORTED_TARGET RapidJSON)

# The library's code, which the programs link statically.
add_library(rtcheck_library OBJECT)
rtcheck_add_folders(rtcheck_library support support/json support/crypto library/credentials)
rtcheck_add_folders(rtcheck_library checker library/decide library/load library/api)
rtcheck_add_folders(rtcheck_library library/explain library/json library/list library/proof_file)
target_include_directories(rtcheck_library PUBLIC include)
target_link_libraries(rtcheck_library
  PUBLIC rtcheck_policy OpenSSL::Crypto
  PRIVATE PkgConfig::RTCHECK_GMP PkgConfig::RTCHECK_RAPIDJSON)

# librtcheck.so
add_library(rtcheck SHARED)
add_library(rtcheck::rtcheck ALIAS rtcheck)
target_sources(rtcheck PUBLIC FILE_SET HEADERS BASE_DIRS include
  FILES include/rtcheck/export.h include/rtcheck/rtcheck.h include/rtcheck/rtcheck.hpp)
target_compile_features(rtcheck INTERFACE cxx_std_20)
target_link_libraries(rtcheck PRIVATE rtcheck_library)
target_link_options(rtcheck PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/package/exports.map)
set_target_properties(rtcheck PROPERTIES
  VERSION ${PROJECT_VERSION}
  # It changes only when a program would have to be compiled again.
  SOVERSION 0.2)

if(RTCHECK_COMMAND)
  add_subdirectory(audit)
  if(RTCHECK_SERVICE)
    add_subdirectory(service)
  endif()
  add_subdirectory(command)
endif()

if(RTCHECK_INSTALL)
  include(package/install.cmake)
endif()
