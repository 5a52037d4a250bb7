#pragma once

#include <deque>

#include "authz/audit/diff/affected_memberships.hpp"

namespace rtcheck::audit {

/// The suspects that are still to be examined, and which of them can matter to the chosen roles.
class Worklist {
 public:
  /// Whether more differences of that role name and direction are wanted.
  using Interest = std::function<bool(const std::string&, Direction)>;

  Worklist(std::span<const Selection> chosen, ByDirection<AuditedPolicy*> policies);

  /// Each is taken only once.
  void add(Affected affected);
  /// These are taken before the others of their role name, in their order.
  void add_first(std::vector<Affected> all_affected);

  /// Whether any is left that could cause a difference of that direction.
  [[nodiscard]] bool may_cause(Direction direction) const;
  /// One that could cause a difference in one of these directions: of a role name of interest if
  /// there is any, and nearest to the chosen roles.
  std::optional<Affected> take(ByDirection<bool> directions, const Interest& interest);

  /// Whether a change to a role of that name can reach a chosen one, and in which direction.
  [[nodiscard]] bool causes(const std::string& role, Direction change, Direction effect) const {
    return distances_.contains({role, change != effect});
  }

 private:
  using Key = std::pair<std::string, Direction>;

  bool is_new(const Affected& affected);

  /// From a role name to the chosen ones, by whether an exclusion reverses the direction on the
  /// way.
  std::map<std::pair<std::string, bool>, std::size_t> distances_;
  /// None is empty.
  std::map<Key, std::deque<Affected>> queues_;
  boost::unordered_flat_set<std::string> seen_;
  engine::Budget& budget_;
};

}  // namespace rtcheck::audit
