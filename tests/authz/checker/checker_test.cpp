#include <gtest/gtest.h>

#include <functional>

#include "policy/compile/compiler.hpp"
#include "policy/load/read_policy.hpp"
#include "tests/support/proved.hpp"

namespace rtcheck::test {
namespace {

/// Every part of this proof is needed, so every change to it must be rejected.
class TightProof : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(proved.prove("doc:a", "sign", "Ann",
                             {{"amount", 50}, {"tags", std::vector<ListItem>{"ok"}}}));
    ASSERT_TRUE(proved.accepts(proved.proof()));
  }

  using Change = std::function<void(authz::Proof&, authz::ProofStep&)>;

  void expect_rejected(authz::ProofStepId id, const char* what, const Change& change) {
    authz::Proof copy = proved.proof();
    change(copy, copy.steps[id]);
    EXPECT_FALSE(proved.accepts(copy)) << what << " of step " << engine::index_of(id);
  }

  engine::Value other_than(engine::Value value) {
    return value.is_small() ? engine::Value::small(value.as_small() + 1) : proved.text("doc:other");
  }

  Proved proved{R"(role banned
      doc:?d.sign(left: ?l - amount) <- (?d.owner.signer(limit: ?l) & 2 of Bank.auditor.approves) except Bank.banned
          where tags contains "ok" and this like "A*n" and some ?k: ?k^2 = ?l / 2 - 1 and ?k > 0
      doc:a.owner <- Acme
      Acme.signer(limit: 100) <- Ann
      Bank.auditor <- Uma; Bank.auditor <- Vic
      Uma.approves <- Ann; Vic.approves <- Ann)"};
};

TEST_F(TightProof, IsRejectedWithAnyValueChanged) {
  for (const authz::ProofStepId id : proved.proof().steps.ids()) {
    for (const auto field :
         {&authz::ProofStep::owner, &authz::ProofStep::role, &authz::ProofStep::member}) {
      expect_rejected(id, "a name",
                      [&](auto& /*unused*/, auto& step) { step.*field = other_than(step.*field); });
    }
    for (std::size_t i = 0; i < proved.proof().steps[id].variables.size; ++i) {
      expect_rejected(id, "a variable", [&](auto& proof, auto& step) {
        proof.variables[step.variables][i] = other_than(proof.variables[step.variables][i]);
      });
      expect_rejected(id, "a missing variable",
                      [&](auto& proof, auto& step) { proof.variables[step.variables][i] = {}; });
    }
    for (std::size_t i = 0; i < proved.proof().steps[id].attributes.size; ++i) {
      expect_rejected(id, "an attribute", [&](auto& proof, auto& step) {
        proof.attributes[step.attributes][i].value = engine::Value::small(101);
      });
      expect_rejected(id, "an attribute's name", [&](auto& proof, auto& step) {
        proof.attributes[step.attributes][i].name = step.role;
      });
    }
  }
}

TEST_F(TightProof, IsRejectedWithAnyOtherStatementOrPremise) {
  const authz::Proof& original = proved.proof();
  ASSERT_EQ(original.steps.size(), 7U);
  for (const authz::ProofStepId id : original.steps.ids()) {
    for (std::size_t other = 0; other <= original.steps.size(); ++other) {
      if (other != engine::index_of(original.steps[id].statement)) {
        expect_rejected(id, "the statement", [&](auto& /*unused*/, auto& step) {
          step.statement = engine::id_at<policy::StatementId>(other);
        });
      }
      for (std::size_t i = 0; i < original.steps[id].premises.size; ++i) {
        if (other != engine::index_of(original.premises[original.steps[id].premises][i])) {
          expect_rejected(id, "a premise", [&](auto& proof, auto& step) {
            proof.premises[step.premises][i] = engine::id_at<authz::ProofStepId>(other);
          });
        }
      }
    }
  }
}

TEST_F(TightProof, IsRejectedWithoutItsAbsenceOrItsSteps) {
  expect_rejected({}, "the absences", [](auto& /*unused*/, auto& step) { step.absences = {}; });
  EXPECT_FALSE(proved.accepts({}));
}

TEST_F(TightProof, IsRejectedForOtherParameters) {
  for (engine::Value& parameter : proved.parameters()) {
    const engine::Value given = parameter;
    for (const engine::Value other : {engine::Value::unbound(), engine::Value::small(51)}) {
      parameter = other;
      EXPECT_FALSE(proved.accepts(proved.proof()));
    }
    parameter = given;
  }
}

TEST(ProofChecker, RejectsAnInclusionOfAnotherMembersStep) {
  Proved proved("A.s <- Ben; A.r <- A.s; A.s <- Ann");
  ASSERT_TRUE(proved.prove("A", "r", "Ann"));
  authz::Proof borrowed = proved.proof();
  authz::ProofStep& premise = borrowed.steps[engine::id_at<authz::ProofStepId>(1)];
  premise.statement = {};
  premise.member = proved.text("Ben");
  EXPECT_FALSE(proved.accepts(borrowed));
}

TEST(ProofChecker, RejectsAStepThatRestsOnItself) {
  Proved proved("A.r <- A.r; A.r <- Ann");
  ASSERT_TRUE(proved.prove("A", "r", "Ann"));
  authz::Proof circular = proved.proof();
  circular.steps[{}].statement = {};
  circular.premises.push({});
  circular.steps[{}].premises = circular.premises.since(0);
  EXPECT_FALSE(proved.accepts(circular));
}

TEST(ProofChecker, NeverAssumesWhatValuesAloneDecide) {
  Proved proved("A.r <- * where not n > 5");
  ASSERT_TRUE(proved.prove("A", "r", "Ann", {{"n", 1}}));
  authz::Proof assuming = proved.proof();
  for (std::size_t id = 0; id < 4; ++id) {
    assuming.absences.push(engine::id_at<policy::FormulaId>(id));
  }
  assuming.steps[{}].absences = assuming.absences.since(0);
  proved.parameters()[0] = engine::Value::small(6);
  EXPECT_FALSE(proved.accepts(assuming));
}

TEST(ProofChecker, RejectsAStatementThatWasRemoved) {
  auto stale = std::make_unique<authz::LoadedPolicy>(*load("A.r <- Ann"));
  stale->checked.statements.remove({});
  EXPECT_EQ(authz::Decider(std::move(stale))
                .answer({.owner = "A", .role = "r", .member = "Ann"}, {})
                .cause,
            Cause::internal_error);
}

TEST(ProofChecker, StandsBetweenAFaultyProgramAndAPermit) {
  const auto read = [](const char* text) {
    engine::Diagnostics ignored;
    return policy::read_policy({{.name = "test.rt", .bytes = text}}, ignored);
  };
  const authz::Decider decider(std::make_unique<const authz::LoadedPolicy>(
      authz::LoadedPolicy{.checked = read("A.r <- * where n > 5"),
                          .compiled = compile(read("A.r <- * where n >= 5"))}));
  const Answer answer =
      decider.decide({.owner = "A", .role = "r", .member = "Ann", .with = {{"n", 5}}}, {}).answer;
  EXPECT_EQ(answer.verdict, Verdict::unknown);
  EXPECT_EQ(answer.cause, Cause::internal_error);
  EXPECT_EQ(answer.diagnostics.size(), 1U);
}

}  // namespace
}  // namespace rtcheck::test
