#pragma once

#include "authz/audit/queries/selection.hpp"

namespace rtcheck::audit {

enum class NodeId : std::uint32_t {};

/// Which roles take members from which. In a large policy the roles of one name and one type of
/// owner share a node.
struct RoleGraph {
  enum class Flow : std::uint8_t {
    includes,
    /// The role's members own the next step of a linked role.
    names_owners,
    /// The role is such a next step.
    delegated,
    excludes,
  };
  struct Node {
    std::string label;
    std::vector<Role> roles{};
  };
  struct Edge {
    NodeId from;
    NodeId to;
    Flow flow;

    friend auto operator<=>(const Edge&, const Edge&) = default;
  };

  engine::IdVector<NodeId, Node> nodes{};
  /// Each with the number of pairs of roles that it stands for.
  std::map<Edge, std::size_t> edges{};
  /// The roles whose owner represents a class of owners that the policy does not name.
  std::set<Role> unnamed{};
  bool is_complete = false;

  [[nodiscard]] std::string label_of(Role role, const AuditedPolicy& audited) const;
};

std::string_view to_string(RoleGraph::Flow flow);

/// The graph of the chosen roles and all that they read, or of all roles if none is chosen.
RoleGraph role_graph(AuditedPolicy& audited, std::span<const Selection> chosen);

/// In Graphviz's language.
std::string dot_of(const RoleGraph& graph);

}  // namespace rtcheck::audit
