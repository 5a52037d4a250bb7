#pragma once

#include "authz/audit/diff/policy_diff.hpp"
#include "authz/audit/queries/representatives.hpp"
#include "policy/analysis/holder_search.hpp"

namespace rtcheck::audit {

/// Memberships that may have been gained, or lost. A name that is left out may be any.
struct Affected {
  Direction direction;
  std::string role;
  std::optional<Principal> owner{};
  std::optional<Principal> member{};
  /// If it is set, only the members that this statement may give are meant.
  const policy::Statement* by = nullptr;
  /// The policy that has that statement.
  AuditedPolicy* written_in = nullptr;
};

/// Narrows suspects down to single memberships, and finds the suspects that follow from one.
class ChangePropagation {
 public:
  using Receiver = std::function<void(Affected)>;

  /// For each direction, the policy that has the memberships: the new one for a gain.
  ChangePropagation(ByDirection<AuditedPolicy*> holders, std::span<const Selection> chosen);

  /// Fills in one more name in every way that matters, the likeliest to be of interest first.
  std::vector<Affected> narrow(const Affected& affected);

  /// For a single membership that differs: those that a statement may derive from it.
  void for_each_consequence(const Affected& changed, const Receiver& receive);

 private:
  static std::optional<std::vector<Principal>> members_for_any_owner(const Affected& affected);
  std::vector<Principal> owners_for(const Affected& affected);
  std::vector<Principal> members_for(const Affected& affected, const Principal& owner);
  /// Both policies can tell all others from these no better than the strangers among them.
  std::vector<Principal> everyone(const std::optional<Principal>& owner, std::string_view role,
                                  const std::optional<Principal>& also);

  ByDirection<AuditedPolicy*> policies_;
  std::span<const Selection> chosen_;
  ByDirection<std::unique_ptr<policy::HolderSearch>> searches_;
};

constexpr Direction reversed(Direction direction) {
  return direction == Direction::gain ? Direction::loss : Direction::gain;
}

}  // namespace rtcheck::audit
