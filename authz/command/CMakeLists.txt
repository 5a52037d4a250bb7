find_package(CLI11 REQUIRED)

# What both programs use.
add_library(rtcheck_command_line STATIC)
rtcheck_add_folders(rtcheck_command_line shared)
target_link_libraries(rtcheck_command_line
  PUBLIC rtcheck_library CLI11::CLI11
  PRIVATE PkgConfig::RTCHECK_GMP)

# rtcheck
add_executable(rtcheck_command)
rtcheck_add_folders(rtcheck_command . decide trust programs audit)
target_compile_definitions(rtcheck_command PRIVATE RTCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(rtcheck_command
  PRIVATE rtcheck_command_line rtcheck_audit rtcheck_verifier rtcheck_library)
set_target_properties(rtcheck_command PROPERTIES
  OUTPUT_NAME rtcheck
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# rtcheck-service, which `rtcheck serve` and `rtcheck store` run.
if(RTCHECK_SERVICE)
  add_executable(rtcheck_service_command)
  rtcheck_add_folders(rtcheck_service_command service)
  target_link_libraries(rtcheck_service_command
    PRIVATE rtcheck_command_line rtcheck_service rtcheck_library)
  set_target_properties(rtcheck_service_command PROPERTIES
    OUTPUT_NAME rtcheck-service
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(rtcheck_command rtcheck_service_command)
endif()
