#pragma once

#include "authz/audit/safety/policy_builder.hpp"
#include "authz/audit/safety/restriction.hpp"

namespace rtcheck::audit {

/// What others may do to a policy.
struct Edits {
  /// Each names one member.
  std::vector<policy::Statement> added{};
  std::vector<StatementId> dropped{};
};

/// The policies that one may turn into, while some roles do not grow and some do not shrink.
class ReachablePolicies {
 public:
  /// Bounds on them all. A role holds there whatever it may come to hold, and its floor what it
  /// always will. An exclusion in the one reads the other.
  struct BoundingPolicy {
    std::unique_ptr<const authz::Decider> decider;
    /// For each of its statements the policy's own; `none` for one that others may write.
    engine::IdVector<StatementId, StatementId> origins;
  };

  enum class Side : std::uint8_t { upper, lower };

  ReachablePolicies(const AuditedPolicy& present, std::vector<Selection> no_growth,
                    std::vector<Selection> no_shrinkage);

  /// It extends the policy's, and every policy that is built later extends it as it then is.
  engine::ValuePool& pool() { return base_.pool; }
  /// A name that the policy does not have.
  Value fresh_name(std::string start);

  /// Has the roles that the questions read. The questions themselves stay as they are named. If
  /// others may add `only` that member, the ceilings are no bounds, but cost far less.
  BoundingPolicy bounding(std::vector<policy::Statement> questions, Side side,
                          Value only = Value::unbound());
  /// The policy's own role, for one of the extremes.
  [[nodiscard]] std::pair<Role, Side> original_of(Role role) const;
  [[nodiscard]] bool is_trusted(Role role, Side side, const engine::ValuePool& names) const {
    return (side == Side::upper ? growth_ : shrinkage_).has(role, names);
  }

  /// A statement with an owner variable may be dropped for the owners that are not trusted.
  [[nodiscard]] bool may_drop(Role head) const {
    return !is_trusted(head, Side::lower, base_.pool);
  }
  /// Nothing if dropping it leaves nothing.
  [[nodiscard]] std::optional<policy::Statement> remainder_of(
      const policy::Statement& statement) const;

  [[nodiscard]] std::unique_ptr<const authz::Decider> edited(
      std::span<const policy::Statement> questions, const Edits& edits) const;

 private:
  Value name_on(Side side, Value name);
  void read_from(Side side, policy::Formula& formula);
  [[nodiscard]] std::set<std::pair<Value, Side>> names_read_by(const policy::Formula& body,
                                                               Side side) const;
  policy::Statement growth_of(Value name, Value only);
  void add_copy(StatementId id, Side side, bool is_bound, PolicyBuilder& builder);

  const AuditedPolicy& present_;
  policy::Policy base_;
  Restriction growth_;
  Restriction shrinkage_;
  std::map<Value, Value> lower_names_;
  std::map<Value, Value> originals_;
};

}  // namespace rtcheck::audit
