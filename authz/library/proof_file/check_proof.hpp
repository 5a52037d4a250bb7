#pragma once

#include "authz/library/explain/wording.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "authz/library/proof_file/policy_digest.hpp"

namespace rtcheck::authz {

struct ProofReport {
  enum class Verdict : std::uint8_t { invalid, unknown, valid };

  Verdict verdict = Verdict::invalid;
  /// Empty if the proof is valid.
  std::string reason{};
  // What a valid proof shows.
  std::string role{};
  std::string member{};
  std::vector<NamedValue> with{};
  /// The time at which credentials were validated, if that is not the proof's `now`.
  std::optional<std::int64_t> credentials_at{};
};

/// Checks a proof against a policy, including the policy's credentials and revocations. The budget
/// applies once to confirming absences, and again to large arithmetic. Throws a FormatError if the
/// text is not a proof in a format that this version reads.
ProofReport check_proof(std::string_view text, const LoadedPolicy& loaded,
                        const PolicyDigest& digest, std::uint64_t budget);

}  // namespace rtcheck::authz
