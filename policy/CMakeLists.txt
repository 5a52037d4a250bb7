add_library(rtcheck_policy STATIC
  check/address_ranges.cpp
  check/attributes.cpp
  check/bindings.cpp
  check/declarations.cpp
  check/exclusions.cpp
  check/key_use.cpp
  check/foreign_names.cpp
  check/list_parameters.cpp
  check/misspelt_bans.cpp
  check/principal_types.cpp
  check/role_names.cpp
  check/role_uses.cpp
  check/slips.cpp
  check/time_units.cpp
  check/types.cpp
  check/withheld_bans.cpp
  compare/alternatives.cpp
  compare/normal_text.cpp
  compare/satisfier.cpp
  compile/compiled_policy.cpp
  compile/compiler.cpp
  compile/interface.cpp
  compile/role_atoms.cpp
  compile/rule_writer.cpp
  compile/statement_compiler.cpp
  extension.cpp
  format/condition_text.cpp
  format/layout.cpp
  format/tokens.cpp
  policy.cpp
  reach/cone.cpp
  reach/holder_search.cpp
  reach/member_search.cpp
  reach/role_index.cpp
  reach/supply.cpp
  read_policy.cpp
  syntax/ast.cpp
  syntax/cut_name.cpp
  syntax/expectation.cpp
  syntax/literals.cpp
  syntax/parser.cpp
  syntax/plain_statement.cpp
  syntax/read_expression.cpp
  syntax/read_formula.cpp
  syntax/read_statement.cpp
  syntax/scope.cpp
  syntax/statement_list.cpp
  write_policy.cpp
)
# The grammar is slow to compile, and its names are short.
set_source_files_properties(syntax/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(rtcheck_policy
  PUBLIC rtcheck_engine
  PRIVATE taocpp::pegtl)
