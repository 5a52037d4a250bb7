#pragma once

#include "authz/library/explain/wording.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "authz/library/proof_file/policy_digest.hpp"

namespace rtcheck::authz {

struct ProofReport {
  enum class Verdict : std::uint8_t { invalid, unknown, valid };

  Verdict verdict = Verdict::invalid;
  /// Unless it is valid.
  std::string reason{};
  // If it is valid: what it shows.
  std::string role{};
  std::string member{};
  std::vector<NamedValue> with{};
  /// When credentials were judged, if that is not its `now`.
  std::optional<std::int64_t> credentials_at{};
};

/// Checks a proof against a policy, with whatever credentials and revocations that has. The budget
/// is for the absences, and again for large arithmetic. Throws a FormatError if the text is not a
/// proof in a format that this version reads.
ProofReport check_proof(std::string_view text, const LoadedPolicy& loaded,
                        const PolicyDigest& digest, std::uint64_t budget);

}  // namespace rtcheck::authz
