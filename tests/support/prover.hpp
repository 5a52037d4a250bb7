#pragma once

#include "authz/library/proof_file/check_proof.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {

/// A valid policy that writes and checks portable proofs.
class Prover {
 public:
  explicit Prover(const std::vector<std::string>& files);

  /// It gets a proof only for a permit.
  Answer prove(const std::string& role, const Request& request, std::string& proof,
               const Options& options = {}) const;
  [[nodiscard]] std::string proof_of(const std::string& role, const Request& request) const;
  /// `valid`, or else the verdict and its reason. The tokens are the checker's own.
  [[nodiscard]] std::string check(const std::string& proof,
                                  const std::vector<std::string>& tokens = {},
                                  std::uint64_t budget = default_budget) const;

 private:
  authz::PolicyDigest digest_;
  authz::Decider decider_;
};

}  // namespace rtcheck::test
