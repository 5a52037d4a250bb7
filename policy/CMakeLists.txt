add_library(rtcheck_policy STATIC)
rtcheck_add_folders(rtcheck_policy syntax check load)
rtcheck_add_folders(rtcheck_policy compile format analysis)
# The grammar's short names would clash with those of other files.
set_source_files_properties(syntax/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(rtcheck_policy
  PUBLIC rtcheck_engine
  PRIVATE taocpp::pegtl)
