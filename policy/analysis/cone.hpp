#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "policy/analysis/member_search.hpp"

namespace rtcheck::policy {

/// A role that another role reads, and how it is read.
struct Dependency {
  Role role;
  bool is_excluded = false;
  /// The role's members own the next step of a linked role.
  bool names_owners = false;
  /// The role's owner is a member of the previous step of a linked role.
  bool is_linked = false;
};

/// The cone of influence of some memberships: all the roles, statements, names and patterns that
/// they depend on. Two principals that are not among its names and match the same patterns get the
/// same answers, since swapping them leaves the cone unchanged.
class Cone {
 public:
  using Visitor = std::function<void(const Dependency&)>;

  explicit Cone(const RoleSearchContext& search_context)
      : context_(search_context), members_(search_context) {}

  void add(Role role);
  /// Adds the strings in a value, such as one that a request gives, to the cone's names.
  void add_name(Value value);
  /// Adds what `formula` depends on, when its statement defines a role of `owner`.
  void add(const Formula& formula, const Statement& statement, Value owner);

  /// In the order in which they were reached.
  [[nodiscard]] const std::vector<Role>& roles() const { return roles_; }
  /// The non-plain statements in the cone.
  [[nodiscard]] const std::set<StatementId>& statements() const { return statements_; }
  [[nodiscard]] const boost::unordered_flat_set<Value>& names() const { return names_; }
  [[nodiscard]] const std::set<Value>& patterns() const { return patterns_; }
  /// Whether the cone has the role itself, or the role of that name for any owner.
  [[nodiscard]] bool has(Role role) const {
    return seen_.contains(role) || seen_.contains({.owner = Value::unbound(), .name = role.name});
  }

  /// Visits the roles that a role's statements read directly, without adding them to the cone.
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
