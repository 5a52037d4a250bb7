#include "authz/support/diagnostics.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::fuzz {
namespace {

void read_and_verify(std::string_view input, engine::Notation notation) {
  const std::size_t end = input.find("\n?\n");
  const test::ProgramText program(std::string(input.substr(0, end)), notation);
  std::vector<std::string> queries;
  if (end != std::string_view::npos) {
    queries.emplace_back(input.substr(end + 3));
  }
  test::Read read({program}, queries);
  if (authz::has_error(read.diagnostics)) {
    return;
  }
  if (queries.empty()) {
    test::exact_tuples(program, test::within(fuzzing_budget));
    return;
  }
  const engine::Report first = read.report(test::within(5 * fuzzing_budget));
  engine::Settings textbook = test::textbook_at(-4);
  textbook.allowance.steps = fuzzing_budget;
  const engine::Report second = read.report(textbook);
  require(
      !first.is_settled || !second.is_settled || first.inner.is_empty() == second.inner.is_empty(),
      "the two evaluations disagree");
}

}  // namespace

void datalog(std::string_view input) { read_and_verify(input, engine::Notation::datalog); }
void automata(std::string_view input) { read_and_verify(input, engine::Notation::automaton); }
void goto_programs(std::string_view input) {
  read_and_verify(input, engine::Notation::goto_program);
}

}  // namespace rtcheck::fuzz
