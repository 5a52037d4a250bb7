#pragma once

#include <map>

#include "authz/library/load/loaded_policy.hpp"
#include "authz/library/proof_file/policy_digest.hpp"

namespace rtcheck::authz {

inline constexpr std::string_view proof_format = "rtcheck-proof";
inline constexpr int proof_version = 1;

/// A statement as a proof names it. Numbers count from one.
struct StatementName {
  /// Its file's digest, unless it comes from a credential.
  std::string_view file{};
  std::size_t credential = 0;
  /// Within its file or credential.
  std::size_t number = 0;
};

/// Names statements by what they were read from, and not by the order of loading.
class StatementNames {
 public:
  /// The policy must be unchanged since it was read. The credentials are those of the proof, in its
  /// order.
  StatementNames(const LoadedPolicy& loaded, const PolicyDigest& digest,
                 std::vector<const LoadedCredential*> credentials);

  [[nodiscard]] StatementName name_of(policy::StatementId id) const;
  /// Nullopt if there is no such statement.
  [[nodiscard]] std::optional<policy::StatementId> find(const StatementName& name) const;

 private:
  const LoadedPolicy& loaded_;
  std::vector<const LoadedCredential*> credentials_;
  std::map<const LoadedCredential*, std::size_t> numbers_;
  const PolicyDigest& digest_;
  /// The index of each file's first statement, followed by an end marker.
  std::vector<std::size_t> first_statements_;
  std::map<std::string_view, std::size_t> files_;
};

/// Each `not` and `except`, an outer one before those inside it, and else from left to right.
std::vector<const policy::Formula*> negations_in(const policy::Statement& statement);

}  // namespace rtcheck::authz
