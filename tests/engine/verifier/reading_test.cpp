#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/datalog/printer.hpp"
#include "tests/support/asking.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::test {
namespace {

using engine::Notation;
using testing::HasSubstr;

/// A text with one diagnostic, at the `$`.
struct Flaw {
  std::string marked;
  std::string message;
  std::string hint;
};

void expect_flaws(const std::vector<Flaw>& flaws, const std::function<Read(std::string)>& read) {
  for (const auto& [marked, message, hint] : flaws) {
    SCOPED_TRACE(marked.substr(0, 200));
    const std::string before = marked.substr(0, marked.find('$'));
    const std::vector<Diagnostic> found =
        read(before + marked.substr(before.size() + 1)).diagnostics;
    ASSERT_EQ(found.size(), 1U);
    EXPECT_EQ(std::pair(found[0].line, found[0].column),
              std::pair(1 + static_cast<std::size_t>(std::ranges::count(before, '\n')),
                        before.size() - before.rfind('\n')));
    EXPECT_THAT(found[0].message, HasSubstr(message));
    EXPECT_THAT(found[0].hint, HasSubstr(hint));
  }
}

void expect_flaws(Notation notation, const std::vector<Flaw>& flaws) {
  expect_flaws(flaws, [&](std::string text) { return Read({{std::move(text), notation}}); });
}

std::string compiled(const ProgramText& program) {
  const Read read({program});
  return print_program(
      read.module.program, read.module.pool, [](engine::Origin) { return ""; },
      engine::Builtins::as_operators);
}

TEST(ReadingDatalog, LocatesEachMistake) {
  expect_flaws(
      Notation::datalog,
      {
          {"P(0)$\nP(1).", "expected `:-` or `.`", "a fact reads"},
          {"P(x) :- x = 1$\nP(2).", "expected `,` or `.`", "end the whole"},
          {"P(x) :- $.", "expected an atom or a comparison", "not Done"},
          {"P(x) :- x + 1$.", "expected a comparison", "`!=`"},
          {"P(x) :- x = 4 $/ 2.", "expected `,` or `.`", "no division"},
          {"P(x) :- x = 1$; x = 2.", "expected `,` or `.`", "its own rule"},
          {"P(x) :- not $x = 1.", "expected an atom", "reverse it"},
          {"P($'a').", "expected a value", "double quotes"},
          {"P(\"a).$\n", "a closing `\"`", "its own line"},
          {"P :- 0 < $_ < 1.", "between two comparisons", "a name"},
          {"$// Nothing.", "is empty", "written whole"},
          {"P($1.5).", "not an integer", "cents"},
          {"P($@maybe).", "no constant `@maybe`", "@absent"},
          {"P(x) :- x < $\"a\".", "not an integer", "ordered"},
          {"P(x) :- x = 2^$x.", "an exponent is a constant", "multiplies"},
          {"Count(0). P(x) :- $Cuont(x).", "does not define `Cuont`", "did you mean `Count`"},
          {"P(0). $P(0, 1).", "has 1 column, not 2", "`_`"},
          {"P(x) :- $D(x, 1).", "has 3 columns, not 2", "`_`"},
          {"P(x) :- Like(x, $y).", "a pattern is a string", "user:*"},
          {"V(\"a\"). P :- AtLeast($0, V(_)).", "from 1 to 10000", "AtLeast(2"},
          {"V(\"a\"). P(x) :- AtLeast(1, $V(x)).", "the counted column", "AtLeast(2"},
          {"P($[1]).", "only a query", "facts"},
          {"$P(l) :- Contains(l, 1), l = 2.", "a list is used as another value", "Contains"},
          {"input s(x, y): x -> $z.", "no column `z`", "parentheses"},
          {"input s($x, x).", "a name of its own", "input s(x, y)"},
          {"input s(x). $s(1).", "an input, and defined too", "no rules"},
          {"$begin%A%\nP(0).", "has no `end`", "cut short"},
          {"P(0). $end%A%", "has no `begin`", "remove"},
          {"P(0, 0). Q :- not P(0, $y).", "false for some `y`", "write `_`"},
          {"P(" + repeated("(", 100) + "$" + repeated("(", 100'000), "nested more than 100",
           "variable of its own"},
          {"P($(10^10000)^10000).", "bits", "smaller"},
      });
}

TEST(ReadingDatalog, ReportsEveryBrokenRuleAndBlamesNoUseOfIt) {
  const Read read({"P(x :- x = 1.\nQ(x) :- P(x).\nR(x) :- x <.\n"});
  ASSERT_EQ(read.diagnostics.size(), 2U);
  EXPECT_EQ(std::pair(read.diagnostics[0].line, read.diagnostics[1].line), std::pair(1UL, 3UL));
}

TEST(ReadingQueries, LocatesEachMistake) {
  expect_flaws({{"$", "expected an atom or a comparison", "Count(n)"},
                {"P(x) $x > 1", "expected the end", "a query reads"},
                {"$Q(x)", "does not define `Q`", ""},
                {"P($\"a\")", "only of integers", "without quotes"}},
               [](std::string query) { return Read({"P(0)."}, {std::move(query)}); });
  expect_flaws(
      {{"x + $y", "does not have this variable", "every query"}},
      [](const std::string& measure) { return Read({"P(0)."}, {"P(x), y = 1", "P(x)"}, measure); });
}

TEST(ReadingAutomata, LocatesEachMistake) {
  const std::string start = "counters speed. states Go. initial Go: speed = 0.\n";
  expect_flaws(
      Notation::automaton,
      {
          {start + "Go -> $Og.", "no state `Og`", ""},
          {start + "Go -> Go: $speed = speed + 1.", "a guard ends with `?`", "x := 9"},
          {start + "Go -> Go: $speed = 5, speed++, speed > 0?.", "a guard ends with `?`", "x := 9"},
          {start + "Go -> Go: speed $<- 5?.", "neither an assignment", "x := 5"},
          {start + "Go -> Go: $sped++.", "`sped` is not a counter", "did you mean `speed`"},
          {start + "Go -> Go: $sped < 9? speed++.", "stands for any value", "did you mean `speed`"},
          {start + "Go -> Go: $speed' = 1?.", "no prime", ":="},
          {start + "Go -> Go: $.", "a guard or an action", "x++"},
          {start + "$counters late.", "before states", "move"},
          {start + "states $Go.", "declared twice", "of its own"},
          {"counters x, $x. states Go. initial Go.", "another counter", "of its own"},
          {"$states Go.", "no initial state", "initial Idle"},
      });
}

TEST(ReadingGotoPrograms, LocatesEachMistake) {
  expect_flaws(Notation::goto_program,
               {
                   {"1. goto $3\n2. stop", "no line has this number", "stop"},
                   {"1. skip\n$01. stop", "an earlier line", "of its own"},
                   {"1. $a = 1", "expected a statement", "a := a + 1"},
                   {"1. a := 1\n$a := 2", "expected a line number", "2. a"},
                   {"1. if a > 1 then $2", "`goto` and a line number", "goto 6"},
                   {"1. a := $_", "no meaning", "read(x)"},
               });
}

TEST(ReadingDatalog, FollowsTheRulesOfArithmetic) {
  const auto value = [](const std::string& expression) {
    return range("P(3).", "P(x)", expression);
  };
  EXPECT_EQ(value("-x^2"), "-9 .. -9");
  EXPECT_EQ(value("2(x + 1)^2 - 10 - x"), "19 .. 19");
  EXPECT_EQ(value("x^0 + 2^3^2 × x − -1"), "1538 .. 1538");
  EXPECT_EQ(value("x^5 - x*x"), "234 .. 234");
  EXPECT_EQ(verdict("P(1,100). Q(x) :- P(x’,y), x′<-1 + y, x = x'.", "Q(1)"), "reachable");
}

TEST(ReadingDatalog, PrefersTheFilesOwnRelationsToBuiltIns) {
  EXPECT_EQ(range("P(z) :- AD(3, 10, a), M(a, a, m), D(m, 9, z).", "P(z)", "z"), "40 .. 40");
  const std::string own = "M(1, 1, 7). P(z) :- M(x, y, m), z = m * m.";
  EXPECT_EQ(range(own, "P(z)", "z"), "49 .. 49");
  EXPECT_EQ(range(compiled(own), "P(z)", "z"), "49 .. 49");
}

TEST(ReadingDatalog, GivesAVariableEveryValueOnlyIfTheFileKnowsOtherValues) {
  const std::string program = "Any(x). Signed(x) :- x >= 0. Signed(x) :- x < 0.";
  EXPECT_EQ(verdict(program, "Any(x), not Signed(x)"), "unreachable");
  EXPECT_EQ(verdict(program + " Name(\"a\").", "Any(x), not Signed(x)"), "reachable");
}

TEST(ReadingDatalog, NegatesAWildcardForAllValues) {
  const std::string program = "P(1, 2).";
  EXPECT_EQ(verdict(program, "not P(1, _)"), "unreachable");
  EXPECT_EQ(verdict(program, "not P(2, _), not M(2, 2, 5)"), "reachable");
}

TEST(ReadingDatalog, NeverComputesWithAString) {
  for (const char* body :
       {"x^0 = 1", "x - x = 0", "not R(x + 1, _)", "not R(x + 1, 1)", "not D(x + 0, 1, 1)"}) {
    EXPECT_EQ(verdict(R"(Q("a"). R(1, 1).)", "Q(x), " + std::string(body)), "unreachable") << body;
  }
  EXPECT_EQ(range(R"(V("a", 3). V("b", 3). V("a", 5).)", "AtLeast(2, V(_, x + 1))", "x"), "2 .. 2");
}

TEST(ReadingDatalog, SearchesListsThatAQueryGivesOrLeavesOpen) {
  const std::string program = R"(In(l) :- Contains(l, "a"), not Contains(l, 2). Via(l) :- In(l).)";
  EXPECT_EQ(verdict(program, R"(Via(["a", 1]))"), "reachable");
  EXPECT_EQ(verdict(program, R"(Via(["a", 2]))"), "unreachable");
  EXPECT_EQ(verdict(program, "Via(l)"), "reachable");
  EXPECT_EQ(verdict(program, "Via(l), Contains(l, 2)"), "unreachable");
}

TEST(ReadingAutomata, TakesStepsFromLeftToRight) {
  const ProgramText automaton(
      "counters x, y. states A, B, Unused. initial A: x = 1, y = 0.\n"
      "A -> B: x++, y := 10x, x = 2? read(x), 0 <= x <= y? x := x + y.",
      Notation::automaton);
  EXPECT_EQ(range(automaton, "B(x, 20)", "x"), "20 .. 40");
  EXPECT_EQ(range(compiled(automaton), "B(x, 20)", "x"), "20 .. 40");
  EXPECT_EQ(verdict(compiled(automaton), "Unused(x, y)"), "unreachable");
}

TEST(ReadingGotoPrograms, ReadsThePapersNotationAndEveryJump) {
  const ProgramText paper(
      "1. a ← 0 2. a ← a + 1 3. if a > 2 then goto 6 4. if a = 2 then goto 7 5. goto 2 6. ... 7. "
      "...",
      Notation::goto_program);
  EXPECT_EQ(exact_tuples(paper),
            "L1(a).\nL2(a) :- 0 <= a <= 1.\nL3(a) :- 1 <= a <= 2.\nL4(a) :- 1 <= a <= "
            "2.\nL5(1).\nL6(a) :- 0 = 1.\nL7(2).\n");
  const ProgramText jumps(
      "10. a <- -1\n20. if * goto 40\n30. a--\n40. if a < 0 and a != -2 goto 60\n50. a := 7\n60. "
      "skip",
      Notation::goto_program);
  EXPECT_EQ(range(jumps, "End(a)", "a"), "-1 .. 7");
  EXPECT_EQ(verdict(jumps, "End(-2)"), "unreachable");
}

TEST(Compiling, KeepsInputsAndTestsOfSorts) {
  const std::string text = compiled(
      "input s(a, b, c): (a -> b) -> c | a & (b | c). P(x) :- not IsString(x), not IsBool(x).");
  EXPECT_THAT(text, HasSubstr("input s(a, b, c): (a -> b) -> c | a & (b | c).\n"));
  EXPECT_EQ(verdict(text, "P(@absent), P(1)"), "reachable");
  EXPECT_EQ(verdict(text, "P(@true)"), "unreachable");
}

}  // namespace
}  // namespace rtcheck::test
