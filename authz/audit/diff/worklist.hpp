#pragma once

#include <deque>

#include "authz/audit/diff/affected_memberships.hpp"

namespace rtcheck::audit {

/// The affected memberships that are still to be examined. It also knows which of them can
/// influence the chosen roles.
class Worklist {
 public:
  /// Whether more differences of that role name and direction are wanted.
  using Interest = std::function<bool(const std::string&, Direction)>;

  Worklist(std::span<const Selection> chosen, ByDirection<AuditedPolicy*> policies);

  /// Ignores repeats, and items that cannot influence a chosen role.
  void add(Affected affected);
  /// Queues the items, in order, ahead of the others of their role name.
  void add_first(std::vector<Affected> all_affected);

  /// Whether any remaining item could cause a difference in that direction.
  [[nodiscard]] bool may_cause(Direction direction) const;
  /// Removes an item that could cause a difference in one of these directions. It prefers role
  /// names that `interest` accepts, and then those nearest to the chosen roles.
  std::optional<Affected> take(ByDirection<bool> directions, const Interest& interest);

  /// Whether a `change` to a role of that name can have that `effect` on a chosen role.
  [[nodiscard]] bool causes(const std::string& role, Direction change, Direction effect) const {
    return distances_.contains({role, change != effect});
  }

 private:
  using Key = std::pair<std::string, Direction>;

  bool is_new(const Affected& affected);

  /// The distance from a role name to the chosen roles, keyed also by whether exclusions on the way
  /// reverse the direction.
  std::map<std::pair<std::string, bool>, std::size_t> distances_;
  /// No queue is empty.
  std::map<Key, std::deque<Affected>> queues_;
  boost::unordered_flat_set<std::string> seen_;
  engine::Budget& budget_;
};

}  // namespace rtcheck::audit
