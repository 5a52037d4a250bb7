#pragma once

#include "authz/audit/safety/policy_builder.hpp"
#include "authz/audit/safety/restriction.hpp"

namespace rtcheck::audit {

/// Changes that untrusted owners may make to a policy.
struct Edits {
  /// Each added statement names one member.
  std::vector<policy::Statement> added{};
  std::vector<StatementId> dropped{};
};

/// The policies that a given policy can be edited into, when some roles are trusted not to grow and
/// some not to shrink.
class ReachablePolicies {
 public:
  /// One policy that bounds all reachable policies. Each role has an upper bound (whoever may ever
  /// be a member) under its own name, and a lower bound (whoever always is) under a fresh name. An
  /// exclusion in one bound reads the other bound.
  struct BoundingPolicy {
    std::unique_ptr<const authz::Decider> decider;
    /// Maps each statement to the original policy's; `none` for a statement that is not a copy.
    engine::IdVector<StatementId, StatementId> origins;
  };

  enum class Side : std::uint8_t { upper, lower };

  ReachablePolicies(const AuditedPolicy& present, std::vector<Selection> no_growth,
                    std::vector<Selection> no_shrinkage);

  /// Extends the policy's pool. A policy built later sees the values that are in it at that time.
  engine::ValuePool& pool() { return base_.pool; }
  /// A name that the policy does not have.
  Value fresh_name(std::string start);

  /// Builds the bounds of the roles that the questions read. The questions keep their own role
  /// name. If `only` is set, untrusted owners may add only that member: the upper bounds are then
  /// no longer true bounds, but cost far less.
  BoundingPolicy bounding(std::vector<policy::Statement> questions, Side side,
                          Value only = Value::unbound());
  /// Maps a role of the bounding policy to the original role, and says which bound it is.
  [[nodiscard]] std::pair<Role, Side> original_of(Role role) const;
  [[nodiscard]] bool is_trusted(Role role, Side side, const engine::ValuePool& names) const {
    return (side == Side::upper ? growth_ : shrinkage_).has(role, names);
  }

  /// A statement with an owner variable may be dropped for the owners that are not trusted.
  [[nodiscard]] bool may_drop(Role head) const {
    return !is_trusted(head, Side::lower, base_.pool);
  }
  /// What is left of a dropped statement with an owner variable: the statement, limited to the
  /// owners that are trusted not to shrink. Nullopt if nothing is left.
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
