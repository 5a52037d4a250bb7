include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rtcheck)

install(TARGETS rtcheck EXPORT rtcheck FILE_SET HEADERS)
if(RTCHECK_COMMAND)
  install(TARGETS rtcheck_command)
  install(FILES package/completion.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME rtcheck)
  if(RTCHECK_SERVICE)
    install(TARGETS rtcheck_service_command)
    include(package/man_page.cmake)
  endif()
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC
    PATTERN .* EXCLUDE)
  install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CHANGELOG.md
    ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md ${PROJECT_SOURCE_DIR}/SECURITY.md TYPE DOC)
endif()
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
install(FILES package/copyright TYPE DOC)

# The library keeps its dependencies to itself, so the exported target is the whole package.
install(EXPORT rtcheck NAMESPACE rtcheck:: FILE rtcheck-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(rtcheck-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rtcheck-config-version.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH RTCHECK_LIBDIR_TO_INCLUDEDIR
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(package/rtcheck.pc.in rtcheck.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rtcheck.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  include(package/packages.cmake)
endif()
