#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <deque>

#include "policy/analysis/role_index.hpp"

namespace rtcheck::policy {

struct PossibleMembers {
  std::vector<Value> names{};
  /// True if principals other than `names` may be members too.
  bool is_open = false;
};

/// Over-approximates the members of a role by following each statement's MemberSources, assuming
/// that every condition holds. The cost is proportional to what is reached, and results are cached.
class MemberSearch {
 public:
  explicit MemberSearch(const RoleSearchContext& search_context) : context_(search_context) {}

  // The results last as long as the search.
  const PossibleMembers& members_of(Role role);
  /// The members that one statement may give to the role of `owner`.
  const PossibleMembers& members_by(const Statement& statement, Value owner);
  /// The members reached by following a linked role from `step` on, where `owner` owns that step's
  /// role.
  const PossibleMembers& members_along(const Formula& membership, std::size_t step, Value owner);

 private:
  /// A group is a set of members being collected. Only the queries and the roles that links start
  /// from get one, so a chain of inclusions is walked once.
  enum class GroupId : std::uint32_t {};

  /// Each member of a group owns the role of this step.
  struct Link {
    const Formula* membership;
    std::size_t step;
    GroupId target;
  };
  struct Group {
    PossibleMembers members{};
    std::vector<Link> links{};
  };
  struct Arrival {
    Link link;
    Value owner;
  };

  Group& group(GroupId id) { return groups_[index_of(id)]; }
  GroupId add_group();
  GroupId group_of(Role role);
  const PossibleMembers& finish(GroupId id);
  void include(GroupId id, Role role);
  void expand(GroupId id, Role role);
  void expand(GroupId id, const Statement& statement, Value owner);
  /// An unbound name stands for anyone.
  void add_member(GroupId id, Value name);
  void follow(const Arrival& arrival);

  RoleSearchContext context_;
  std::deque<Group> groups_;
  boost::unordered_flat_map<Role, GroupId> group_ids_;
  boost::unordered_flat_set<std::pair<GroupId, Role>> included_;
  boost::unordered_flat_set<std::pair<GroupId, Value>> added_;
  std::set<std::tuple<GroupId, const Step*, GroupId>> linked_;
  std::vector<std::pair<GroupId, Role>> pending_;
  std::vector<Arrival> arrivals_;
};

/// The owners to whose role a statement with an owner variable may give a member. Nullopt if the
/// roles that the statement starts from do not determine them.
std::optional<std::vector<Value>> owners_served_by(const Statement& statement,
                                                   const RoleIndex& index);

}  // namespace rtcheck::policy
