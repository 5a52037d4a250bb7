# The man page is made from the commands' own help, by this file run as a script.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  add_custom_command(OUTPUT rtcheck.1.gz
    COMMAND ${CMAKE_COMMAND} -DRTCHECK=$<TARGET_FILE:rtcheck_command> -DVERSION=${PROJECT_VERSION}
            -P ${CMAKE_CURRENT_LIST_FILE}
    COMMAND gzip -9nf rtcheck.1
    DEPENDS rtcheck_command rtcheck_service_command ${CMAKE_CURRENT_LIST_FILE} package/rtcheck.1.in)
  add_custom_target(rtcheck_man_page ALL DEPENDS rtcheck.1.gz)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rtcheck.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  return()
endif()

function(help_of result)
  execute_process(COMMAND ${RTCHECK} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REPLACE "`" "\\(ga" text "${text}")
  string(REPLACE "\n." "\n\\&." text "${text}")
  set(${result} ".nf\n${text}.fi\n" PARENT_SCOPE)
endfunction()

help_of(REQUESTS)
string(REGEX MATCHALL "\n  rtcheck [a-z\\-]+ " names "${REQUESTS}")
string(REGEX REPLACE "\n  rtcheck |[\\ ]" "" names "${names}")
foreach(name IN LISTS names)
  help_of(text ${name})
  string(APPEND COMMANDS ".SS ${name}\n${text}")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/rtcheck.1.in rtcheck.1 @ONLY)
