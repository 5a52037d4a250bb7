pkg_check_modules(RTCHECK_ISL REQUIRED IMPORTED_TARGET isl)

add_library(rtcheck_engine STATIC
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
  eval/answer_sets.cpp
  eval/arithmetic_rules.cpp
  eval/atoms.cpp
  eval/bottom_up.cpp
  eval/branch.cpp
  eval/builtins.cpp
  eval/conclusion.cpp
  eval/derivation_builder.cpp
  eval/limiter.cpp
  eval/plan.cpp
  eval/tabled_search.cpp
  eval/tables.cpp
  eval/tally.cpp
  eval/tracer.cpp
  linear/isl_sets.cpp
  linear/linear_solver.cpp
  linear/octagon.cpp
  number/integer.cpp
  number/interval.cpp
  program/printer.cpp
  program/program.cpp
  program/program_builder.cpp
  program/strata.cpp
  solver.cpp
  value/value_pool.cpp
)
target_link_libraries(rtcheck_engine
  PUBLIC rtcheck_common
  PRIVATE PkgConfig::RTCHECK_GMP PkgConfig::RTCHECK_ISL)
