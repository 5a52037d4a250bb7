#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <deque>

#include "policy/analysis/role_index.hpp"

namespace rtcheck::policy {

/// Finds the roles that a principal may be in. This is MemberSearch in the opposite direction.
class HolderSearch {
 public:
  explicit HolderSearch(const RoleSearchContext& search_context) : context_(search_context) {}

  /// The member's possible roles with that name, or with any name if `name` is unbound. The result
  /// lives as long as the search.
  const std::vector<Role>& roles_of(Value member, Value name);

  /// Visits the roles whose plain statements include this one.
  void for_each_includer(Role role, const std::function<void(Role)>& visit);
  /// Visits each use of the role in a non-plain statement, with the role that the statement then
  /// defines.
  void for_each_reader(Role role, const std::function<void(const Use&, Role)>& visit);

 private:
  enum class QueryId : std::uint32_t {};

  /// A path whose steps from some point on lead to the member of the query.
  struct PartialPath {
    PathId path;
    QueryId query;
  };
  struct Query {
    Value name;
    /// The role names from which members can flow into `name`; null for all names.
    const std::set<Value>* relevant;
    std::vector<Role> found{};
    std::vector<PartialPath> waiting{};
  };
  struct Arrival {
    PartialPath partial;
    Value owner;
  };

  Query& query(QueryId id) { return queries_[index_of(id)]; }
  QueryId query_for(Value member, Value name);
  void add_direct_roles(QueryId id, Value member);
  [[nodiscard]] bool may_be_source(const Statement& statement, Value member) const;
  void add(QueryId id, Role role);
  void add_sets_with(QueryId id, engine::Vertex part);
  void raise(QueryId id, Role role);
  void partial(const Arrival& arrival);

  RoleSearchContext context_;
  std::deque<Query> queries_;
  boost::unordered_flat_map<std::pair<Value, Value>, QueryId> query_ids_;
  std::map<Value, std::set<Value>> source_names_;
  boost::unordered_flat_set<std::pair<QueryId, Role>> held_;
  boost::unordered_flat_set<std::tuple<PathId, QueryId, Value>> followed_;
  std::vector<std::pair<QueryId, Role>> pending_;
  std::vector<Arrival> arrivals_;
  /// By the name of the included role, for the names that were asked for with any owner.
  std::map<Value, std::vector<Role>> includers_;
};

}  // namespace rtcheck::policy
