#include "engine/evaluate/solver.hpp"

#include <gtest/gtest.h>

#include "engine/datalog/printer.hpp"
#include "engine/datalog/program_builder.hpp"

namespace rtcheck::engine {
namespace {

using Status = Outcome::Status;

/// Even(0). Even(m) :- Even(n), m - n = 2, n != -1. Odd(n) :- n >= 0, not Even(n).
/// The `!=` keeps the loop from being accelerated, so that the bound is what limits it.
class Parity : public testing::Test {
 protected:
  Parity() {
    ProgramBuilder builder;
    even = builder.add_relation({.name = "Even", .arity = 1});
    odd = builder.add_relation({.name = "Odd", .arity = 1});
    Draft zero;
    zero.rule.relation = even;
    zero.rule.head = {zero.constant(Value::small(0))};
    builder.add_clause(zero, Origin{0});

    Draft next;
    next.rule.relation = even;
    next.rule.head = {next.variable("m")};
    const Term n = next.variable("n");
    next.rule.body = {{.terms = {n}, .relation = even},
                      {.kind = Literal::Kind::difference,
                       .terms = {next.rule.head[0], n, next.constant(Value::small(2))}},
                      {.kind = Literal::Kind::compare,
                       .terms = {n, next.constant(Value::small(-1))},
                       .comparison = Comparison::not_equal}};
    builder.add_clause(next, Origin{1});

    Draft rest;
    rest.rule.relation = odd;
    rest.rule.head = {rest.variable("n")};
    rest.rule.body = {{.kind = Literal::Kind::compare,
                       .terms = {rest.rule.head[0], rest.constant(Value::small(0))},
                       .comparison = Comparison::at_least},
                      {.terms = rest.rule.head, .negated = true, .relation = even}};
    builder.add_clause(rest, Origin{2});
    program = std::move(builder).build();
  }

  Outcome solve(RelationId relation, std::int64_t number,
                const Settings& settings = {.allowance = {.steps = 10'000'000}}) {
    goal = {};
    const Term argument = goal.constant(Value::small(number));
    goal.rule.body = {{.terms = {argument}, .relation = relation}};
    solver = std::make_unique<Solver>(program, pool);
    return solver->solve({.goal = goal.clause(), .parameters = {}}, settings);
  }

  ValuePool pool;
  Program program;
  RelationId even{};
  RelationId odd{};
  Draft goal;
  std::unique_ptr<Solver> solver;
};

TEST_F(Parity, AnEnumerationThatTheBoundCutsIsNeverExact) {
  Draft all;
  all.rule.head = {all.variable("n")};
  all.rule.body = {{.terms = all.rule.head, .relation = even}};
  const ValuePool constants;
  for (const bool textbook : {false, true}) {
    const Solutions found =
        Solver(program, constants)
            .enumerate(
                {.goal = all.clause(), .parameters = {}},
                {.allowance = {.steps = 10'000'000}, .bound = Bound(-8), .textbook = textbook}, 0);
    EXPECT_FALSE(found.lower.empty() || found.is_exact || found.is_lower_whole) << textbook;
  }
}

TEST_F(Parity, TheBoundDeepensUntilTheQueryIsSettled) {
  const Outcome proved = solve(even, 1000);
  ASSERT_EQ(proved.status, Status::proved);
  EXPECT_EQ(index_of(proved.derivation.goal) + 1, 502U);
  EXPECT_LT(proved.bound.limit(), -32);
  EXPECT_EQ(solve(even, 1001).status, Status::refuted);
  EXPECT_EQ(solve(even, -2).status, Status::refuted);
}

TEST_F(Parity, ANegationReadsTheOtherBound) {
  for (const bool textbook : {false, true}) {
    const Settings fixed{
        .allowance = {.steps = 10'000'000}, .bound = Bound(-10), .textbook = textbook};
    EXPECT_EQ(solve(odd, 9, fixed).status, Status::proved);
    EXPECT_EQ(solve(odd, 10, fixed).status, Status::refuted);
    // 40 is outside the lower bound of Even, which is no reason to call it odd.
    const Outcome beyond = solve(odd, 40, fixed);
    EXPECT_EQ(beyond.status, Status::undecided);
    EXPECT_EQ(beyond.cause, UnknownCause::recursion_bound);
  }
}

TEST_F(Parity, ADeadlineOrAStopLeavesItUndecided) {
  const Outcome late =
      solve(even, 4, {.allowance = {.steps = 1000, .deadline = std::chrono::steady_clock::now()}});
  EXPECT_EQ(late.status, Status::undecided);
  EXPECT_EQ(late.cause, UnknownCause::deadline);
  const std::stop_source source;
  source.request_stop();
  EXPECT_EQ(solve(even, 4, {.allowance = {.steps = 1000, .stop = source.get_token()}}).cause,
            UnknownCause::cancelled);
}

TEST_F(Parity, IsStratifiedAndPrinted) {
  EXPECT_LT(program.stratum(even), program.stratum(odd));
  EXPECT_EQ(
      print_program(program, pool, [](Origin origin) { return std::to_string(index_of(origin)); }),
      "// 0\nEven(0).\n\n// 1\nEven(m) :- Even(n), D(m, n, 2), n != -1.\n\n// 2\nOdd(n) :- n >= 0, "
      "not "
      "Even(n).\n");
}

}  // namespace
}  // namespace rtcheck::engine
