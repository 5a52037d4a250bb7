#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/issuer.hpp"
#include "tests/support/prover.hpp"

namespace rtcheck::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string swapped(std::string text, const std::string& old, const std::string& fresh) {
  EXPECT_THAT(text, HasSubstr(old));
  for (std::size_t at = text.find(old); at != std::string::npos;
       at = text.find(old, at + fresh.size())) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

// The policy leaves no value free, so no other proof is one byte away.
TEST(PortableProof, IsRejectedWithAnyByteAltered) {
  const Issuer bank;
  const Prover prover({bank.named("Bank") +
                       "role limit(n), late(n)\n"
                       "A.pay(n: ?n + 1) <- Bank.limit(n: ?n) except A.late(n: ?n) where amount = "
                       "2 * ?n and now = 150\nA.late(n: 1) <- Ann"});
  const std::string proof =
      prover.proof_of("A.pay(n: 6)", {.member = "Ann",
                                      .with = {{"amount", 10}, {"now", 150}},
                                      .credentials = {bank.says("Bank.limit(n: 5) <- Ann")}});
  ASSERT_EQ(prover.check(proof), "valid");
  for (std::size_t at = 0; at < proof.size(); ++at) {
    for (const int change : {1, -1}) {
      std::string altered = proof;
      altered[at] = static_cast<char>(altered[at] + change);
      // A line feed less one is a tab.
      if (altered[at] != '\t') {
        ASSERT_NE(prover.check(altered), "valid") << altered.substr(0, at + 1);
      }
    }
  }
}

TEST(PortableProof, CannotBeTurnedToABannedMember) {
  const Prover prover({"A.r <- * except A.banned\nA.banned <- A.rogue\nA.rogue <- Eve"});
  const std::string proof = prover.proof_of("A.r", {.member = "Ann"});
  EXPECT_EQ(prover.check(swapped(proof, "Ann", "Ben")), "valid");
  const std::string forged = swapped(proof, "Ann", "Eve");
  EXPECT_EQ(prover.check(forged),
            "invalid: step 1 assumes that `A.banned` does not hold, but it does");
  EXPECT_EQ(prover.check(swapped(forged, R"({"number":1,"not":"A.banned"})", "")),
            "invalid: step 1: the body or a condition does not follow");
  EXPECT_EQ(prover.check(forged, {}, 1),
            "unknown: step 1 assumes that `A.banned` does not hold, which could not be confirmed");
}

TEST(PortableProof, ConfirmsAnAbsenceForItsOwnValuesOnly) {
  const Prover prover(
      {"A.r <- * where some ?n: not (this in A.banned(n: ?n)) and ?n = k + 0\nA.banned(n: 1) <- "
       "Ann\n"
       "A.s <- * where not (some ?m: this in A.banned(n: ?m))"});
  const std::string proof = prover.proof_of("A.r", {.member = "Ann", .with = {{"k", 77}}});
  EXPECT_THAT(prover.check(swapped(proof, ":77", ":1")), HasSubstr("but it does"));
  EXPECT_THAT(prover.check(swapped(proof, R"("?n":77)", "")), HasSubstr("invalid"));
  const std::string narrowed =
      swapped(swapped(prover.proof_of("A.s", {.member = "Ben"}), "Ben", "Ann"), R"("values":{})",
              R"("values":{"?m":2})");
  EXPECT_THAT(prover.check(narrowed), HasSubstr("but it does"));
}

TEST(PortableProof, NeedsTheParametersThatABanReads) {
  const Prover prover({"A.r <- * except A.banned\nA.banned <- * where risk > 5"});
  const std::string proof = prover.proof_of("A.r", {.member = "Ann", .with = {{"risk", 0}}});
  EXPECT_THAT(prover.check(swapped(proof, R"("risk":0)", "")),
              HasSubstr("unknown: step 1 assumes that `A.banned` does not hold, which depends on "
                        "the missing parameter risk"));
}

TEST(PortableProof, CannotPassAKeyOffAsAnotherPrincipal) {
  const Issuer eve;
  const Prover prover({eve.named("Eve") + "A.r <- * except A.banned\nA.banned <- Eve"});
  EXPECT_THAT(
      prover.check(swapped(prover.proof_of("A.r", {.member = "Ann"}), "\"Ann\"", eve.principal())),
      HasSubstr("invalid"));
}

TEST(PortableProof, CarriesARepeatedStep) {
  const Prover prover({"A.r(n: 0) <- Ann\nA.r(n: ?n + 3) <- A.r(n: ?n)"});
  const std::string proof = prover.proof_of("A.r(n: 3000000000000000000000)", {.member = "Ann"});
  EXPECT_THAT(proof, HasSubstr(R"("strides":{"?n":3},"attribute_strides":{"n":3})"));
  EXPECT_EQ(prover.check(proof), "valid");
  EXPECT_THAT(prover.check(swapped(proof, "3000000000000000000000", "3000000000000000000001")),
              HasSubstr("invalid: step 1"));
}

TEST(PortableProof, AssumesAnAbsenceInARepeatedStepOnlyIfItStaysTheSame) {
  const Prover steady({"A.r(n: 0) <- Ann\nA.r(n: ?n + 1) <- A.r(n: ?n) except A.b\nA.b <- Ben"});
  EXPECT_EQ(steady.check(steady.proof_of("A.r(n: 1000000)", {.member = "Ann"})), "valid");

  const Prover moving(
      {"A.r(n: 0) <- Ann\nA.r(n: ?n + 1) <- A.r(n: ?n) except A.b(n: ?n)\nA.b(n: 5) <- Ann"});
  const std::string once = moving.proof_of("A.r(n: 1)", {.member = "Ann"});
  const std::string forged = swapped(
      swapped(swapped(once, "(n: 1)", "(n: 9)"), R"({"n":1})", R"({"n":9})"), R"("from":[2])",
      R"("count":9,"strides":{"?n":1},"attribute_strides":{"n":1},"from":[2])");
  EXPECT_THAT(moving.check(forged), HasSubstr("could not be confirmed"));
}

TEST(PortableProof, HasABudgetForItsArithmetic) {
  const Prover prover({"A.r <- * where m^10000 > 0"});
  const std::string proof = swapped(prover.proof_of("A.r", {.member = "Ann", .with = {{"m", 1}}}),
                                    R"("m":1)", R"("m":)" + std::string(100, '9'));
  EXPECT_EQ(prover.check(proof), "valid");
  EXPECT_EQ(prover.check(proof, {}, 1000),
            "unknown: checking the arithmetic takes more than the budget");
}

TEST(PortableProof, BindsToThePolicysTextButNotToHowItIsSaved) {
  const std::string proof =
      Prover({"A.r <- B.s\n", "", "B.s <- Cy; B.s <- Ann\n"}).proof_of("A.r", {.member = "Ann"});
  EXPECT_EQ(Prover({"B.s <- Cy; B.s <- Ann\r\n",
                    "\xEF\xBB\xBF"
                    "A.r <- B.s\n",
                    ""})
                .check(proof),
            "valid");
  EXPECT_THAT(Prover({"A.r <- B.s\n", "#", "B.s <- Cy; B.s <- Ann\n"}).check(proof),
              HasSubstr("invalid: the proof is for another policy"));
}

TEST(PortableProof, HasTheCredentialsThatItRestsOn) {
  const Issuer uni;
  const Prover prover({uni.named("Uni") + "role student, cleared\nA.r <- Uni.student\nA.s <- * "
                                          "except A.suspect\nA.suspect <- * except Uni.cleared"});
  const std::string student = uni.says("Uni.student <- Ann", {.id = "student", .expires = 200});
  const std::string cleared = uni.says("Uni.cleared <- Ann");
  const Request request{.member = "Ann", .with = {{"now", 199}}, .credentials = {cleared, student}};

  const std::string enrolled = prover.proof_of("A.r", request);
  EXPECT_THAT(enrolled, testing::AllOf(HasSubstr(student), Not(HasSubstr(cleared))));
  EXPECT_EQ(prover.check(enrolled), "valid");
  const std::string lapsed =
      "invalid: step 2: its credential is revoked, or not valid at that time";
  EXPECT_EQ(prover.check(swapped(enrolled, R"("now":199)", R"("now":200)")), lapsed);
  EXPECT_EQ(prover.check(swapped(enrolled, R"("now":199)", "")), lapsed);
  EXPECT_EQ(prover.check(enrolled, {uni.revokes("student")}), lapsed);
  EXPECT_THAT(prover.check(swapped(enrolled, student, Issuer().says("Uni.student <- Ann"))),
              HasSubstr("cannot speak for Uni"));

  const std::string unaffected = prover.proof_of("A.s", request);
  EXPECT_EQ(prover.check(unaffected), "valid");
  EXPECT_THAT(prover.check(unaffected, {uni.revokes("id")}), HasSubstr("but it does"));
}

TEST(PortableProof, MeetsTheBansOfWhoeverChecksIt) {
  const Issuer uni;
  const Prover prover({uni.named("Uni") + "role banned\nA.r <- * except Uni.banned"});
  const std::string proof = prover.proof_of("A.r", {.member = "Ann"});
  EXPECT_EQ(prover.check(proof, {uni.says("Uni.banned <- Ben")}), "valid");
  EXPECT_THAT(prover.check(proof, {uni.says("Uni.banned <- Ann")}), HasSubstr("but it does"));
}

TEST(PortableProof, KeepsATextThatCredentialsReadAsTwoTypes) {
  const Issuer uni;
  const Prover prover({uni.named("Uni") + "role a, b\nA.r <- Uni.a & Uni.b"});
  const std::string proof =
      prover.proof_of("A.r", {.member = "Ann",
                              .with = {{"x", Text{"5"}}},
                              .credentials = {uni.says("Uni.a <- * where x = 5"),
                                              uni.says(R"(Uni.b <- * where x = "5")")}});
  EXPECT_THAT(proof, HasSubstr(R"("with_text":{"x":"5"})"));
  EXPECT_EQ(prover.check(proof), "valid");
}

TEST(PortableProof, OfALaterVersionIsAnError) {
  const Prover prover({"A.r <- Ann"});
  EXPECT_EQ(prover.check(swapped(prover.proof_of("A.r", {.member = "Ann"}), R"("version": 1)",
                                 R"("version": 2)")),
            "error: the proof has the format version 2");
}

}  // namespace
}  // namespace rtcheck::test
