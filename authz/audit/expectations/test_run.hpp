#pragma once

#include "authz/audit/expectations/expectation.hpp"

namespace rtcheck::audit {

struct TestRun {
  struct Failure {
    const Expectation* expectation;
    /// Briefly explained, but for the denials among very many.
    Answer answer;
  };

  std::vector<Failure> failures{};
  /// The policy's own statements that are in no proof of an expected permit, and that bring about
  /// no expected denial as an exclusion or a part of its ban.
  std::vector<StatementId> unused{};
};

TestRun run_tests(const authz::Decider& decider, std::span<const Expectation> expectations,
                  Options options);

}  // namespace rtcheck::audit
