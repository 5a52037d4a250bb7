add_library(rtcheck_audit STATIC)
rtcheck_add_folders(rtcheck_audit queries diff safety)
rtcheck_add_folders(rtcheck_audit lint expectations report)
target_link_libraries(rtcheck_audit PUBLIC rtcheck_library)

# The report's page is compiled in.
foreach(file frame.html style.css dom.js graph.js main.js)
  cmake_path(GET file STEM part)
  file(READ report/page/${file} PAGE_${part})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/page/${file})
endforeach()
configure_file(report/page/page_parts.hpp.in page/page_parts.hpp @ONLY)
target_include_directories(rtcheck_audit PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page)
