#pragma once

#include "authz/audit/expectations/expectation.hpp"

namespace rtcheck::audit {

struct TestRun {
  struct Failure {
    const Expectation* expectation;
    /// Has a brief explanation, unless very many failures came before it.
    Answer answer;
  };

  std::vector<Failure> failures{};
  /// The policy's own statements that no test covers. A statement is covered if it is in the proof
  /// of an expected permit, or causes an expected denial as an exclusion or as part of its ban.
  std::vector<StatementId> unused{};
};

TestRun run_tests(const authz::Decider& decider, std::span<const Expectation> expectations,
                  Options options);

}  // namespace rtcheck::audit
