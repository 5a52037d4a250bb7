#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "policy/analysis/member_search.hpp"

namespace rtcheck::policy {

/// That a role reads another.
struct Dependency {
  Role role;
  bool is_excluded = false;
  /// Its members own the next step of a linked role.
  bool names_owners = false;
  /// Its owner is a member of the step before.
  bool is_linked = false;
};

/// All that some memberships depend on. They cannot tell apart two principals that are not among
/// its names and match the same of its patterns, since exchanging the two leaves it as it is.
class Cone {
 public:
  using Visitor = std::function<void(const Dependency&)>;

  explicit Cone(const RoleSearchContext& search_context)
      : context_(search_context), members_(search_context) {}

  void add(Role role);
  /// The strings in a value that a request gives.
  void add_name(Value value);
  /// A part of a statement that speaks for that owner.
  void add(const Formula& formula, const Statement& statement, Value owner);

  /// In the order in which they were reached.
  [[nodiscard]] const std::vector<Role>& roles() const { return roles_; }
  /// Those that are not plain.
  [[nodiscard]] const std::set<StatementId>& statements() const { return statements_; }
  [[nodiscard]] const boost::unordered_flat_set<Value>& names() const { return names_; }
  [[nodiscard]] const std::set<Value>& patterns() const { return patterns_; }
  /// Whether it has the role, or every role of that name.
  [[nodiscard]] bool has(Role role) const {
    return seen_.contains(role) || seen_.contains({.owner = Value::unbound(), .name = role.name});
  }

  /// Visits what the statements of a role read directly. It adds nothing.
  void for_each_dependency(Role role, const Visitor& visit);
  void for_each_dependency(const Formula& formula, const Statement& statement, Value owner,
                           const Visitor& visit);

 private:
  void reach(Role role);
  void note_names(const auto& tree, const Formula& formula, const Statement& statement);
  void finish();

  RoleSearchContext context_;
  MemberSearch members_;
  std::vector<Role> roles_;
  std::size_t expanded_ = 0;
  boost::unordered_flat_set<Role> seen_;
  std::set<StatementId> statements_;
  boost::unordered_flat_set<Value> names_;
  std::set<Value> patterns_;
};

}  // namespace rtcheck::policy
