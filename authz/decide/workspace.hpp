#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "authz/decide/decision.hpp"
#include "authz/decide/parameters.hpp"
#include "authz/load/loaded_policy.hpp"
#include "authz/proof/checker.hpp"
#include "authz/proof/proof_builder.hpp"
#include "engine/solver.hpp"

namespace rtcheck::authz {

/// Takes one request at a time from its names to its checked answer, reusing its memory.
class Workspace {
 public:
  explicit Workspace(const LoadedPolicy& loaded);

  /// A `written_role`, in policy syntax, takes the place of the request's owner and role.
  Decision decide(const Request& request, const Options& options,
                  std::optional<std::string_view> written_role);

 private:
  const policy::Formula* read_role(std::string_view text, std::vector<Diagnostic>& diagnostics);
  std::optional<engine::Clause> goal_for(const Question& question);
  Decision solve(const Question& question, const Options& options);
  Decision permit_if_proved(const engine::Derivation& derivation, const Question& question,
                            Explain detail);
  Answer conditional(const engine::Outcome& outcome, Explain detail);

  const LoadedPolicy& loaded_;
  engine::Solver solver_;
  ProofBuilder proofs_;
  Checker checker_;
  ParameterValues parameters_;
  policy::Formula named_role_;
  std::optional<policy::Formula> written_role_;
  std::array<engine::Value, 2> goal_constants_;
  std::optional<engine::Draft> goal_with_arguments_;
};

/// An `unknown` that reports a fault in rtcheck itself.
Answer internal_error(std::string_view what);

}  // namespace rtcheck::authz
