pkg_check_modules(RTCHECK_ISL REQUIRED IMPORTED_TARGET isl)
pkg_check_modules(RTCHECK_UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(RTCHECK_XXHASH REQUIRED libxxhash)

add_library(rtcheck_engine STATIC
  analysis/boolean_functions.cpp
  analysis/finiteness.cpp
  analysis/linear_body.cpp
  analysis/rule_dependencies.cpp
  analysis/self_loop.cpp
  analysis/sort_classes.cpp
  answers/answer_sets.cpp
  answers/limiter.cpp
  base/budget.cpp
  base/large_vector.cpp
  compare/comparison.cpp
  compare/shared_rules.cpp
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
  counter/backward.cpp
  counter/change_of_variables.cpp
  counter/claim_writer.cpp
  counter/counter_solver.cpp
  counter/explorer.cpp
  counter/flat_draft.cpp
  counter/flat_rules.cpp
  counter/hulls.cpp
  counter/loops.cpp
  counter/system.cpp
  counter/witness_builder.cpp
  derivation/derivation_builder.cpp
  derivation/step_log.cpp
  eval/atoms.cpp
  eval/branch.cpp
  eval/builtins.cpp
  eval/conclusion.cpp
  eval/deepening.cpp
  eval/plan.cpp
  eval/shortcuts.cpp
  eval/tally.cpp
  evidence/findings.cpp
  evidence/witness.cpp
  graph/adjacency.cpp
  graph/edge_graph.cpp
  ground/code.cpp
  ground/library.cpp
  ground/machine.cpp
  ground/reach.cpp
  linear/dense_rows.cpp
  linear/isl_sets.cpp
  linear/linear_solver.cpp
  linear/linear_system.cpp
  linear/octagon.cpp
  linear/octagon_map.cpp
  linear/regions.cpp
  number/integer.cpp
  number/interval.cpp
  program/candidates.cpp
  program/clause_index.cpp
  program/dependency.cpp
  program/notation.cpp
  program/printer.cpp
  program/program.cpp
  program/program_builder.cpp
  program/strata.cpp
  read/arithmetic.cpp
  read/automaton.cpp
  read/datalog.cpp
  read/expectation.cpp
  read/goto_program.cpp
  read/literals.cpp
  read/lowering.cpp
  read/module_reader.cpp
  read/parser.cpp
  read/transition.cpp
  report/plot.cpp
  report/raster.cpp
  report/smt2.cpp
  report/trace.cpp
  report/tuple_text.cpp
  search/tabled_search.cpp
  search/tables.cpp
  search/tracer.cpp
  solver.cpp
  source/encoding.cpp
  source/literals.cpp
  source/look_alike.cpp
  source/misplaced.cpp
  source/near_name.cpp
  source/source_line.cpp
  source/sources.cpp
  source/syntax_error.cpp
  source/unicode.cpp
  textbook/arithmetic_rules.cpp
  textbook/bottom_up.cpp
  textbook/octagon_evaluation.cpp
  textbook/octagon_set.cpp
  value/string_table.cpp
  value/value_pool.cpp
  verify/invariant_checker.cpp
  verify/measure.cpp
  verify/rule_strategy.cpp
  verify/verifier.cpp
  verify/whole_relations.cpp
  verify/witness_checker.cpp
)
# The grammar is slow to compile, and its names are short.
set_source_files_properties(read/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# For the pragma that vectorises octagon loops; it needs no OpenMP at run time.
target_compile_options(rtcheck_engine PRIVATE -fopenmp-simd)
target_include_directories(rtcheck_engine SYSTEM PRIVATE ${RTCHECK_XXHASH_INCLUDE_DIRS})
target_link_libraries(rtcheck_engine
  PUBLIC rtcheck_common
  PRIVATE PkgConfig::RTCHECK_GMP PkgConfig::RTCHECK_ISL PkgConfig::RTCHECK_UTF8PROC taocpp::pegtl)
