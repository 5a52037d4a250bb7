#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "authz/checker/checker.hpp"
#include "authz/library/decide/decision.hpp"
#include "authz/library/decide/parameters.hpp"
#include "authz/library/decide/proof_builder.hpp"
#include "authz/library/decide/validity_filter.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "engine/evaluate/solver.hpp"

namespace rtcheck::authz {

/// The state for deciding one request at a time: it resolves names, evaluates, and has the proof
/// checked. Its memory is reused between requests.
class Workspace {
 public:
  /// `is_presented` says that the policy's latest tokens came with the requests.
  Workspace(const LoadedPolicy& loaded, bool is_presented);

  /// `answer` must be default-constructed, and so start as an error.
  void decide(const Request& request, const Options& options, const Extras& extras, Answer& answer);

 private:
  /// Resolves the request's owner, role and member, and returns the member.
  engine::Value read_names(const Request& request, std::vector<Diagnostic>& diagnostics);
  const policy::Formula* read_role(std::string_view text, std::vector<Diagnostic>& diagnostics);
  std::optional<engine::Clause> goal_for(const Question& question);
  bool settle_on_ground(const Question& question, const Options& options, const Extras& extras,
                        Answer& answer);
  void solve(const Question& question, const Options& options, const Extras& extras,
             Answer& answer);
  void permit_if_proved(engine::DerivationRef derivation, const Question& question, Explain detail,
                        const Extras& extras, Answer& answer);
  void explain_permit(const Proof& proof, const Question& question, Explain detail,
                      const Extras& extras, Answer& answer) const;
  void explain_denial(const Question& question, const Options& options, const Extras& extras,
                      const engine::Outcome& refutation, Answer& answer);
  void report_invalid_credentials(Explain detail, Answer& answer);
  void make_conditional(const engine::Outcome& outcome, Explain detail, Answer& answer);

  const LoadedPolicy& loaded_;
  bool is_presented_;
  ValidityFilter validity_;
  engine::Solver solver_;
  /// Caches the last role lookup, since consecutive requests usually ask for the same role.
  std::string role_text_;
  const policy::RoleRelation* role_ = nullptr;
  ProofBuilder proofs_;
  Checker checker_;
  ParameterValues parameters_;
  policy::Formula named_role_;
  std::optional<policy::Formula> written_role_;
  std::array<engine::Value, 2> goal_constants_;
  std::optional<engine::Draft> goal_with_arguments_;
};

/// Makes the answer an `unknown` that reports a fault in rtcheck itself.
void fail_internally(std::string_view what, Answer& answer);

}  // namespace rtcheck::authz
