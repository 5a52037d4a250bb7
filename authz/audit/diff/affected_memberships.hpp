#pragma once

#include "authz/audit/diff/policy_diff.hpp"
#include "authz/audit/queries/representatives.hpp"
#include "policy/analysis/holder_search.hpp"

namespace rtcheck::audit {

/// A set of memberships that may have been gained, or lost. An unset owner or member means any.
struct Affected {
  Direction direction;
  std::string role;
  std::optional<Principal> owner{};
  std::optional<Principal> member{};
  /// If set, the set is limited to the members that this statement may give.
  const policy::Statement* by = nullptr;
  /// The policy that has that statement.
  AuditedPolicy* written_in = nullptr;
};

/// Narrows a set of affected memberships down to single ones, and finds the memberships that a
/// changed one affects in turn.
class ChangePropagation {
 public:
  using Receiver = std::function<void(Affected)>;

  /// `holders` gives the policy that has the memberships: the new one for a gain, the old for a
  /// loss.
  ChangePropagation(ByDirection<AuditedPolicy*> holders, std::span<const Selection> chosen);

  /// Splits the set by fixing one more name in every way that matters, most relevant first.
  std::vector<Affected> narrow(const Affected& affected);

  /// Visits the memberships that a statement may derive from `changed`, a membership that differs.
  void for_each_consequence(const Affected& changed, const Receiver& receive);

 private:
  static std::optional<std::vector<Principal>> members_for_any_owner(const Affected& affected);
  std::vector<Principal> owners_for(const Affected& affected);
  std::vector<Principal> members_for(const Affected& affected, const Principal& owner);
  /// The principals named in the role's cone in either policy, and one representative of each class
  /// of the others that neither policy tells apart.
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
