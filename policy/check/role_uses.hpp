#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <span>

#include "policy/check/policy.hpp"
#include "policy/syntax/role.hpp"

namespace rtcheck::policy {

/// What some tests of one attribute have in common.
struct AttributeTests {
  Span first{};
  /// Those that any of them accepts.
  Sorts sorts = Sorts::nothing;
  /// One of them compares it with `now`.
  bool is_time = false;

  void add(const AttributeTests& other);
};

/// How statements read each role name. The slips that a ban or a limit can have are found against
/// it.
class RoleUses {
 public:
  /// Of a policy's own statements, whose types are checked.
  explicit RoleUses(const Policy& policy);
  /// Of credentials, together with those that the policy has.
  RoleUses(std::span<const Statement> statements, const Policy& policy);

  [[nodiscard]] bool is_read(Value name) const;
  /// Whether a statement that is not plain may read the role, other than to define its own name for
  /// any owner.
  [[nodiscard]] bool rule_reads(Role role, const engine::ValuePool& pool) const;
  /// Whether an exclusion depends on the name, directly or through other roles.
  [[nodiscard]] bool is_excluded(Value name) const;
  /// Whether statements read the name only directly under a negation, so that it serves as a ban
  /// alone.
  [[nodiscard]] bool is_ban(Value name) const;
  /// Nothing if no statement tests that attribute of the role. The owner may be unbound.
  [[nodiscard]] std::optional<AttributeTests> tests_of(Role role, Value attribute) const;
  [[nodiscard]] std::set<Value> tested_attributes(Value name) const;

  // These leave out the policy beneath credentials.
  [[nodiscard]] const std::set<Value>& excluded_names() const { return excluded_; }
  /// Whether a statement of one name reads the other.
  [[nodiscard]] bool reads(Value name, Value other) const { return reads_.contains({name, other}); }
  /// The owners for whom statements that are not plain read the name. Unbound stands for anyone.
  [[nodiscard]] const std::set<Value>& owners_read(Value name) const;

  /// The types, as patterns, that the variable among those may have. Unbound stands for any.
  [[nodiscard]] const std::set<Value>& owner_types_read(Value name) const;

  /// The first thousand owners of statements that are not plain, and of the roles that those read.
  [[nodiscard]] const std::set<Value>& rule_owners() const { return rule_owners_; }

 private:
  struct Tests {
    AttributeTests all;
    /// The owner is unbound where it may be anyone.
    boost::unordered_flat_map<Value, AttributeTests> by_owner;
  };
  struct Uses {
    std::set<Value> owners;
    /// For the unbound one: the types that it may have, as patterns. Unbound stands for any.
    std::set<Value> owner_types;
    std::map<Value, Tests> attributes;
    bool grants = false;
  };
  /// A test that binds a variable which the head then sets: `a.r(to: ?x) <- b.s(from: ?x)`.
  struct PassedValue {
    Role from_role;
    Value from;
    Role to_role;
    Value to;
    AttributeTests test;
  };

  void add_all(std::span<const Statement> statements, const Policy& policy);
  void add(const Statement& statement, const Policy& policy, std::vector<PassedValue>& passed);
  void add_test(Role role, Value attribute, const AttributeTests& test);
  void add_rule_owner(Value owner);
  void close_exclusions();

  std::shared_ptr<const RoleUses> base_;
  std::map<Value, Uses> by_name_;
  std::set<std::pair<Value, Value>> reads_;
  std::set<Value> excluded_;
  std::set<Value> rule_owners_;
};

}  // namespace rtcheck::policy
