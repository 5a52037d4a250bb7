#include <gtest/gtest.h>

#include <sstream>

#include "policy/compile/compiler.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

/// Without comments and layout.
std::string rules_of(const std::string& text) {
  const auto loaded = load(text);
  std::istringstream lines(datalog_text(loaded->checked, loaded->compiled));
  std::string rules;
  for (std::string line; std::getline(lines >> std::ws, line);) {
    rules += line.starts_with("//") ? "" : (rules.empty() ? "" : " ") + line;
  }
  return rules;
}

TEST(Compile, ThePapersStatementGivesItsExampleThree) {
  EXPECT_EQ(
      rules_of("Email.Permit(3Level_C − 4(Level_A)^2 − 2Level_B ≥ 0) ← \"Charlie\""),
      R"(Permit("Email", "Charlie", Level_A, Level_B, Level_C) :- M(3, Level_C, t1), M(Level_A, Level_A, t2), )"
      "M(4, t2, t3), M(2, Level_B, t4), D(t1, t3, e1), D(e1, t4, e2), e2 >= 0.");
}

TEST(Compile, AttributesAreColumnsAndParametersFollowThem) {
  EXPECT_EQ(rules_of("A.s(ok: true) <- Ann where n + 1 > 0; A.s <- Ben; A.r <- A.s.s"),
            R"(s("A", "Ann", @true, n) :- D(e1, 1, n), e1 > 0. s("A", "Ben", @absent, n). )"
            R"(r("A", member, n) :- s("A", the_s, _, n), s(the_s, member, _, n).)");
}

TEST(Compile, ChoicesExclusionsAndThresholdsUseHelpers) {
  EXPECT_EQ(
      rules_of("role s; A.r <- (A.s | Ann) except (A.s & u:*)"),
      R"(r("A", member) :- r_or(member), not r_unless(member), IsString(member). r_or(member) :- s("A", member). )"
      R"(r_or("Ann"). r_unless(member) :- s("A", member), Like(member, "u:*"). s(_, _) :- 0 = 1.)");
  EXPECT_EQ(
      rules_of("role s; A.r <- 3 of A.s.s"),
      R"(r("A", member) :- r_quorum(member), IsString(member). )"
      R"(r_voucher(the_s, member) :- s("A", the_s), s(the_s, member). r_quorum(member) :- AtLeast(3, r_voucher(_, member)). s(_, _) :- 0 = 1.)");
}

TEST(Compile, NamesThatWouldClashAreKeptApart) {
  EXPECT_EQ(
      rules_of(R"(A.D <- Ann; A."a-b" <- Ann; A.a_b <- * where member = this)"),
      R"(D_2("A", "Ann"). a_b("A", "Ann"). a_b_2("A", member_2, member) :- member = member_2, IsString(member_2).)");
}

TEST(Compile, ConjoinedChoicesDoNotMultiply) {
  const std::string rules =
      rules_of("A.r <- Ann where n > 0" + repeated(" and (n > 1 or n < 9)", 40));
  EXPECT_EQ(std::ranges::count(rules, '.'), 81);
}

TEST(Compile, StatementsOfOneShapeShareARule) {
  const auto loaded = load("A.r <- B.r; B.r <- C.r; C.r <- Ann; D.r <- Ben");
  EXPECT_EQ(loaded->compiled.program.rules_of(engine::RelationId{}).size(), 2U);
}

}  // namespace
}  // namespace rtcheck::test
