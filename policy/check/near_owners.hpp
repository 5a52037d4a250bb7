#pragma once

#include "policy/check/role_uses.hpp"

namespace rtcheck::policy {

/// The part of a principal up to and including its first colon; empty if it has no type.
inline std::string_view type_prefix(std::string_view principal) {
  return principal.substr(0, principal.find(':') + 1);
}

/// Finds the owner that another may be a misspelling of. Owners are data, and many are alike on
/// purpose, so only one edit counts, and not one that makes a series such as `team1`, `team2` or
/// `iran`, `iraq`. All searches together have a limit, so that a large policy loads in linear time.
class NearOwners {
 public:
  /// The pool has the names that are asked about, and extends the policy's.
  NearOwners(const Policy& policy, const engine::ValuePool& pool, std::size_t max_comparisons)
      : policy_(policy), pool_(pool), comparisons_left_(max_comparisons) {}

  // These give the empty text if there is no such owner.

  /// For a role that is read, and whose owner is mentioned nowhere else: an owner that a rule
  /// names, or with `scans_heads` one that has a role of this name.
  std::string for_reader(Role role, bool scans_heads);
  /// For the head of a ban that no rule reads: an owner whose ban of this name is read. If only the
  /// type is misspelt, it is the same id with the right type.
  std::string for_head(Role role);
  std::string among(Value owner, const std::set<Value>& candidates);

 private:
  bool is_near(std::string_view owner, Value candidate);

  const Policy& policy_;
  const engine::ValuePool& pool_;
  std::size_t comparisons_left_;
};

}  // namespace rtcheck::policy
