#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// A policy with one error, at the `@`.
struct Mistake {
  std::string marked;
  std::string message;
  std::string hint;
};

std::vector<Diagnostic> errors_of(const std::string& text) {
  std::vector<Diagnostic> errors = diagnostics_of(text);
  std::erase_if(errors, [](const Diagnostic& found) { return found.severity != Severity::error; });
  return errors;
}

std::vector<std::size_t> error_lines(const std::string& text) {
  std::vector<std::size_t> lines;
  for (const Diagnostic& error : errors_of(text)) {
    lines.push_back(error.line);
  }
  return lines;
}

void expect_mistakes(const std::vector<Mistake>& mistakes) {
  for (const auto& [marked, message, hint] : mistakes) {
    SCOPED_TRACE(marked.substr(0, 200));
    const std::string before = marked.substr(0, marked.find('@'));
    const std::vector<Diagnostic> errors = errors_of(before + marked.substr(before.size() + 1));
    ASSERT_EQ(errors.size(), 1U);
    const std::size_t line = 1 + static_cast<std::size_t>(std::ranges::count(before, '\n'));
    EXPECT_EQ(std::pair(errors[0].line, errors[0].column),
              std::pair(line, before.size() - before.rfind('\n')));
    EXPECT_THAT(errors[0].message, HasSubstr(message));
    EXPECT_THAT(errors[0].hint, HasSubstr(hint));
  }
}

TEST(Errors, OfSyntax) {
  expect_mistakes({
      {"A.r @Ann", "expected `<-`, found `Ann`", "Owner.role <- Member"},
      {"A @.r <- Ann", "expected `.` and a role name", "no space"},
      {"A.r <-@\n", "found the end of the text", "`Org.staff`"},
      {"A.r <- Ann @-Marie", "expected a statement", "double quotes"},
      {"A.r <- @where", "expected a principal or a role", "reserved"},
      {"A.r <- (Ann | Ben@", "expected `)`", "close"},
      {"A.r <- \"Ann@\nB.s <- Ben", "closing `\"`", "its own line"},
      {R"(A.r <- @"a\qb")", "invalid escape", "JSON"},
      {R"(A.r <- @"\ud800")", "invalid escape", "JSON"},
      {"A.r <- @“Ann”", "found `“`", "straight"},
      {"A.r <- Ann where a @&& b", "expected a statement", "`and`"},
      {"A.r <- Ann where @3", "expected a condition, found a value", "compare"},
      {"A.r <- Ann where (@a > 1) = true", "expected a value, found a condition", "`and`"},
      {"A.r(x: 1) <- Ann; A.s <- A.r(x: @_)", "`_` stands only", "leave the attribute out"},
      {"A.r <- Ann where 1 in @[]", "empty", "at least one"},
      {"doc:?d.r <- doc@:?d.s", "expected a statement", "only in a head"},
      {"role @Org.banned", "expected a name", "without an owner"},
      {"A.r(x: 1, @x: 2) <- Ann", "set twice", "two statements"},
      {"A.s <- Ann; A.r <- A.s | A.s @& A.s", "mixed without parentheses", "(a | b) & c"},
      {"A.s <- Ann; A.r <- A.s & A.s @except A.s", "mixed without parentheses",
       "which comes first"},
      {"A.s <- Ann; A.r <- 2 of @A.s", "two steps", "last step"},
      {"A.s <- Ann; A.r <- @0 of A.s.s", "from 1 to", "`*`"},
      {"A.r(@floor = 3) <- Ann", "attribute or test a parameter", "where floor"},
      {"A.r(@kind == \"x\") <- Ann", "attribute or test a parameter", "kind: "},
      {"A.r(@n = -2 * 3) <- Ann", "attribute or test a parameter", "n: "},
  });
}

TEST(Errors, InNumbers) {
  expect_mistakes({
      {"A.r <- Ann where n > @1.5", "not an integer", "cents"},
      {"A.r <- Ann where n > @1e6", "exponent", "10^6"},
      {"A.r <- Ann where n > @2E-3", "exponent", "10^6"},
      {"A.r <- Ann where n > @0x10", "not a decimal", "decimal"},
      {"A.r <- Ann where n > @1,000,000", "comma", "1_000"},
      {"A.r(n > @1,000) <- Ann", "comma", "1_000"},
      {"A.r <- Ann where n in [1,@000]", "leading zero", "drop"},
      {"A.r <- Ann where n > @007", "leading zero", "drop"},
      {"A.r <- Ann where n > @1__0", "stray", "between digits"},
      {"A.r <- Ann where now > @2027-11-15", "date", "time("},
      {"A.r <- Ann where now > @2027-1-5T10:00:00Z", "date", "time("},
      {"A.r <- Ann where now > @2027/11/15", "date", "time("},
      {"A.r <- Ann where now > @15-11-2027", "date", "time("},
      {"A.r <- Ann where now > @11/15/2027", "date", "time("},
      {"A.r <- Ann where n@<-1", "found `<-`", "n < -1"},
      {"A.r(n@<-1) <- Ann", "found `<-`", "n < -1"},
      {"A.r <- Ann where n / @m > 1", "positive constant", "multiply"},
      {"A.r <- Ann where n % @0 > 1", "positive constant", "multiply"},
      {"A.r <- Ann where n / @-2 > 1", "positive constant", "multiply"},
      {"A.r <- Ann where n ^ @m > 1", "exponent must be a constant", "x^2"},
      {"A.r <- Ann where n ^ @-1 > 1", "exponent must be a constant", "x^2"},
      {"A.r <- Ann where now > time(@\"2027-02-29\")", "not a valid time", "RFC 3339"},
      {"A.r <- Ann where n > duration(@\"30m1h\")", "not a valid duration", "1h30m"},
  });
}

TEST(Errors, InBindings) {
  const std::string roles = "role s(x), t(x)\n";
  expect_mistakes({
      {roles + "A.r <- @?x.s", "`?x` is not bound", "?x in ROLE"},
      {roles + "A.r <- A.s(x: @?x)", "appears only once", "name: _"},
      {roles + "A.r(x: @?x) <- Ann", "appears only once", "name: _"},
      {roles + "A.r <- Ann where some @?x: n > 1", "appears only once", "use it again"},
      {roles + "A.r <- A.s(x > @?x) where ?x > 1", "is not bound", "name: ?x"},
      {roles + "A.r <- Ann except A.s(x: @?x) where ?x > 1", "is not bound", "outside `not`"},
      {roles + "A.r <- Ann where not (@?x in A.s and ?x in A.t)", "is not bound", "outside `not`"},
      {roles + "A.r <- A.s(x: ?x) | A.t where @?x > 1", "not bound on every branch", "each side"},
      {roles + "A.r(x: @?x) <- A.s(x: ?x) | A.t", "not bound on every branch", "each side"},
      {roles + "A.r(x: @?x + 1) <- Ann where ?x > 1 and n > 0", "is not bound", "some ?x"},
      {roles + "A.r <- A.s(x: ?limit) where ?limit > 0 and n < @?limt", "is not bound",
       "did you mean `?limit`"},
      {roles + "A.r <- Ann where (some ?x: ?x > n) and @?x < 5", "is not bound", "some ?x"},
      {roles + "?o.r <- ?o.s where some @?o: ?o > 1", "already in use", "another name"},
  });
}

TEST(Errors, InDeclarationsAndTypes) {
  expect_mistakes({
      {"A.r <- Ann where n > 1\nA.s <- Ann where @n like \"a*\"",
       "expected a string, but this is an int", "test.rt:1"},
      {"A.r <- Ann where @this > 1", "expected an int, but this is a string",
       "only ints are ordered"},
      {"A.r <- Ann where n = m and m > 1 and n = @true", "expected an int, but this is a bool",
       "one type"},
      {"A.r <- Ann where groups contains 1 and @groups = 1", "but this is a list", "contains"},
      {"role s(x)\nA.r <- A.s(x >= @\"high\")", "expected an int", "only ints are ordered"},
      {"role s(x)\nA.r <- A.s(x: @admin)", "cannot be inferred", "\"admin\""},
      {"A.r(level: @high) <- Ann", "cannot be inferred", "\"high\""},
      {"param amount: int\nA.r <- Ann where @amont > now", "not declared", "did you mean `amount`"},
      {"param n: int\nparam @n: string", "disagrees with the one at test.rt:1", "one type"},
      {"param n: int = 1\nparam @n: int = 2", "disagrees", "one default"},
      {"param n: int = @\"1\"", "constant of type int", "`5`"},
      {"param n: @strng", "not a type", "did you mean `string`"},
      {"param now: @string", "always an int", "Unix seconds"},
      {"key A = \"k1\"\nkey B = @\"k1\"", "already bound to A", "only one name"},
      {"doc:?d.r <- * where not ?d like @\"legal-*\"", "never matches `?d`", "\"doc:legal-*\""},
  });
}

TEST(Errors, WhereAnExclusionDependsOnAnUndefinedName) {
  expect_mistakes({
      {"O.banned <- Ben\nA.r <- * except O.@baned", "the role `baned`, and an exclusion",
       "did you mean `banned`"},
      {"A.r <- * where not this in O.@banned", "the role `banned`", "role banned"},
      {"A.r <- * except O.banned\nO.banned <- @user:john.doe", "the role `doe`", "double quotes"},
      {"A.r <- * except O.a\nO.a <- P.b.c\nP.b <- Q\n?x.c <- ?x.@d & *", "the role `d`", "role d"},
      {"O.banned(level: 1) <- Ben\nA.r <- * except O.banned(@levl > 0)", "the attribute `levl`",
       "did you mean `level`"},
      {"role banned\nA.r <- * except O.banned(@level > 0)", "the attribute `level`",
       "role banned(level)"},
  });
}

TEST(Errors, WhatIsValidButLooksWrongIsAWarning) {
  for (const char* text :
       {"A.r <- O.staf", "A.r <- * except O.m\nO.m <- Ben\nP.m <- P.missing",
        "A.r <- * except user:x.m\ndoc:?d.m <- ?d.missing", "O.s <- Ann\nA.r <- O.s(level > 1)",
        "doc:?d.r <- * where ?d != \"secret\"", "A.r <- group:eng#member",
        "A.r <- user:* where not this like \"admin*\""}) {
    EXPECT_THAT(diagnostics_of(text),
                ElementsAre(testing::Field(&Diagnostic::severity, Severity::warning)))
        << text;
  }
  EXPECT_THAT(
      diagnostics_of(
          "role banned, flagged(level)\nA.r <- * except O.banned except O.flagged(level > 1)"),
      IsEmpty());
}

TEST(Errors, PastTheLimits) {
  std::string variables = "?v0";
  for (int i = 1; i <= 1024; ++i) {
    variables += ", ?v" + std::to_string(i);
  }
  EXPECT_THAT(diagnostics_of("A.r <- Ann where some " + variables + ": n > 1"),
              testing::Contains(
                  testing::Field(&Diagnostic::message, HasSubstr("more than 1024 variables"))));
  std::string attributes = "a0: 0";
  for (int i = 1; i < 256; ++i) {
    attributes += ", a" + std::to_string(i) + ": 0";
  }
  expect_mistakes({
      {"A.r(" + attributes + ") <- Ann\n@B.r(extra: 1) <- Ann", "more than 256", "another name"},
      {"A.r <- " + repeated("(", 101) + "@" + repeated("(", 100'000), "nested more than 100",
       "a role of its own"},
      {"A.r <- Ann where " + repeated("not ", 101) + "@" + repeated("not ", 100'000),
       "nested more than 100", "role"},
      {"A.r <- Ann where n > " + repeated("-", 101) + "@" + repeated("-", 100'000),
       "nested more than 100", "role"},
      {"A.r <- Ann where n > @" + repeated("9", 100'001), "100000 digits", "smaller"},
      {"A.r <- Ann where n > @(9^10000)^10000", "100000 digits", "smaller"},
      {"A.r <- Ann where n^@10001 > 1", "from 0 to 10000", "x^2"},
      {"A.s <- Ann; A.r <- @99999999999999999999 of A.s.s", "from 1 to 10000", "`*`"},
  });
  EXPECT_THAT(diagnostics_of("A.r <- " + repeated("(", 100) + "Ann" + repeated(")", 100)),
              IsEmpty());
}

TEST(Errors, AreAllReportedInOneRun) {
  EXPECT_THAT(error_lines("A.a <- (Ann\n"
                          "A.b <- Ann where n > 1.5\n"
                          "A.c Ann\n"
                          "A.d <- Ann & & Ben\n"
                          "    where ok = true\n"
                          "A.e <- ?x; A.f <- $; A.g <- ?y\n"
                          "A.h <- * except A.c\n"
                          "A.i <- * except A.nothing\n"),
              ElementsAre(1, 2, 3, 4, 6, 6, 6, 8));
}

TEST(Errors, ShowTheLineWithACaretUnderThePlace) {
  EXPECT_EQ(to_string(errors_of("A.r <- Ann\n\t田中.r <- Ben where n > 1.5").at(0)),
            "test.rt:2:24: error: `1.5` is not an integer\n"
            "   田中.r <- Ben where n > 1.5\n"
            "                           ^~~\n"
            "  hint: all numbers are integers; count in a smaller unit, such as cents\n");
}

}  // namespace
}  // namespace rtcheck::test
