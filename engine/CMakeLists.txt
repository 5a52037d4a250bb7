pkg_check_modules(RTCHECK_ISL REQUIRED IMPORTED_TARGET isl)
pkg_check_modules(RTCHECK_UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

add_library(rtcheck_engine STATIC
  answers/answer_sets.cpp
  answers/limiter.cpp
  base/budget.cpp
  constraint/bounding.cpp
  constraint/linearize.cpp
  constraint/matching.cpp
  constraint/pattern.cpp
  constraint/polynomial.cpp
  constraint/product_ranges.cpp
  constraint/projection.cpp
  constraint/satisfiability.cpp
  constraint/store.cpp
  constraint/tuple.cpp
  derivation/derivation_builder.cpp
  eval/atoms.cpp
  eval/branch.cpp
  eval/builtins.cpp
  eval/conclusion.cpp
  eval/plan.cpp
  eval/tally.cpp
  linear/isl_sets.cpp
  linear/linear_solver.cpp
  linear/octagon.cpp
  number/integer.cpp
  number/interval.cpp
  program/printer.cpp
  program/program.cpp
  program/program_builder.cpp
  program/strata.cpp
  search/tabled_search.cpp
  search/tables.cpp
  search/tracer.cpp
  solver.cpp
  source/encoding.cpp
  source/literals.cpp
  source/near_name.cpp
  source/sources.cpp
  source/syntax_error.cpp
  source/unicode.cpp
  textbook/arithmetic_rules.cpp
  textbook/bottom_up.cpp
  value/value_pool.cpp
)
target_link_libraries(rtcheck_engine
  PUBLIC rtcheck_common
  PRIVATE PkgConfig::RTCHECK_GMP PkgConfig::RTCHECK_ISL PkgConfig::RTCHECK_UTF8PROC taocpp::pegtl)
