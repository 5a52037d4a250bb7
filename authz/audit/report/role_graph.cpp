#include "authz/audit/report/role_graph.hpp"

#include <fmt/format.h>

#include "authz/audit/queries/representatives.hpp"
#include "authz/library/explain/unknown_names.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

constexpr std::size_t max_separate_roles = 60;
constexpr std::size_t max_separate_owners = 3;

/// The principal's type without its colon; empty if it has none.
std::string_view type_of(std::string_view principal) {
  const std::size_t colon = principal.find(':');
  return colon == std::string_view::npos ? "" : principal.substr(0, colon);
}

RoleGraph::Flow flow_of(const policy::Dependency& dependency) {
  if (dependency.is_excluded) {
    return RoleGraph::Flow::excludes;
  }
  if (dependency.names_owners) {
    return RoleGraph::Flow::names_owners;
  }
  return dependency.is_linked ? RoleGraph::Flow::delegated : RoleGraph::Flow::includes;
}

class GraphBuilder {
 public:
  GraphBuilder(AuditedPolicy& audited, RoleGraph& graph) : audited_(audited), graph_(graph) {}

  void build(std::span<const Selection> chosen) {
    policy::Cone cone(audited_.search_context());
    for (const Selection& selection : chosen) {
      add_chosen(selection, cone);
    }
    std::vector<Role> roles;
    for (const Value name : std::views::keys(audited_.policy().names->roles)) {
      for (const Role role : roles_named(name)) {
        if (chosen.empty() || cone.has(role)) {
          roles.push_back(role);
        }
      }
    }
    // A rule may define a role for owners that have no statement of their own.
    std::ranges::copy_if(cone.roles(), std::back_inserter(roles), [&](Role role) {
      return role.owner.is_string() && audited_.index().is_defined(role, audited_.pool());
    });
    add_nodes(roles);
    for (const Role role : roles) {
      add_edges(role, cone);
    }
    graph_.is_complete = true;
  }

 private:
  std::vector<Role> roles_named(Value name) {
    std::vector<Role> roles;
    for (const Principal& owner : possible_owners(name, audited_)) {
      const Role role{.owner = audited_.name(owner.name), .name = name};
      if (owner.is_representative && possible_members(role, audited_).empty()) {
        continue;
      }
      roles.push_back(role);
      if (owner.is_representative) {
        graph_.unnamed.insert(role);
      }
    }
    return roles;
  }

  void add_chosen(const Selection& selection, policy::Cone& cone) {
    for (const Value name : std::views::keys(audited_.policy().names->roles)) {
      if (!selection.has_name(audited_.text(name))) {
        continue;
      }
      for (const Role role :
           selection.is_pattern
               ? roles_named(name)
               : std::vector{Role{.owner = audited_.name(selection.owner), .name = name}}) {
        if (selection.has(audited_.text(role.owner), audited_.text(name))) {
          cone.add(role);
        }
      }
    }
  }

  /// Also removes duplicates from `roles`.
  void add_nodes(std::vector<Role>& roles) {
    boost::unordered_flat_set<Role> seen;
    std::erase_if(roles, [&](Role role) { return !seen.insert(role).second; });
    std::map<std::pair<Value, std::string_view>, std::size_t> owners;
    for (const Role role : roles) {
      ++owners[{role.name, type_of(audited_.text(role.owner))}];
    }
    for (const Role role : roles) {
      const std::string_view type = type_of(audited_.text(role.owner));
      const bool is_shared =
          roles.size() > max_separate_roles && owners[{role.name, type}] > max_separate_owners;
      const NodeId node =
          node_for(is_shared ? shared_label(type, role.name) : graph_.label_of(role, audited_));
      graph_.nodes[node].roles.push_back(role);
      nodes_.emplace(role, node);
    }
  }

  NodeId node_for(std::string label) {
    const auto [entry, is_new] = labels_.try_emplace(label, graph_.nodes.next_id());
    return is_new ? graph_.nodes.add({.label = std::move(label)}) : entry->second;
  }

  void add_edges(Role role, policy::Cone& cone) {
    std::set<std::pair<Role, RoleGraph::Flow>> seen;
    cone.for_each_dependency(role, [&](const policy::Dependency& read) {
      audited_.budget().spend(4);
      const auto known = nodes_.find(read.role);
      // An empty role is left out, unless it is empty by design.
      const bool is_shown = known != nodes_.end() || read.role.owner.is_unbound() ||
                            (!read.is_linked && read.role.owner != role.owner) ||
                            (audited_.policy().names->roles.at(read.role.name).is_declared &&
                             graph_.nodes[nodes_.at(role)].roles.size() == 1 && !read.is_linked);
      if (is_shown && seen.emplace(read.role, flow_of(read)).second) {
        const NodeId from =
            known != nodes_.end() ? known->second : node_for(empty_label(read.role));
        ++graph_.edges[{.from = from, .to = nodes_.at(role), .flow = flow_of(read)}];
      }
    });
  }

  /// The label for an empty role: that of the shared node for its name and owner type, if there is
  /// one.
  std::string empty_label(Role role) {
    const std::string_view type = role.owner.is_string() ? type_of(audited_.text(role.owner)) : "";
    const std::string shared = shared_label(type, role.name);
    return labels_.contains(shared) ? shared : authz::text_of(role, audited_.pool());
  }

  [[nodiscard]] std::string shared_label(std::string_view type, Value name) const {
    return fmt::format("{}{}*.{}", engine::printable(type), type.empty() ? "" : ":",
                       policy::name_text(audited_.text(name)));
  }

  AuditedPolicy& audited_;
  RoleGraph& graph_;
  boost::unordered_flat_map<std::string, NodeId> labels_;
  boost::unordered_flat_map<Role, NodeId> nodes_;
};

std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    // Graphviz reads entities in any label.
    quoted += c == '&' ? "&amp;" : std::string(c == '"' || c == '\\' ? "\\" : "") + c;
  }
  return quoted + '"';
}

}  // namespace

std::string RoleGraph::label_of(Role role, const AuditedPolicy& audited) const {
  return authz::text_of(role, audited.pool()) + (unnamed.contains(role) ? " (any such owner)" : "");
}

std::string_view to_string(RoleGraph::Flow flow) {
  constexpr std::array<std::string_view, 4> names{"includes", "names_owners", "delegated",
                                                  "excludes"};
  return names.at(static_cast<std::size_t>(flow));
}

RoleGraph role_graph(AuditedPolicy& audited, std::span<const Selection> chosen) {
  require_defined(chosen, {&audited});
  RoleGraph graph;
  try {
    GraphBuilder(audited, graph).build(chosen);
  } catch (const engine::Interrupted&) {  // NOLINT(bugprone-empty-catch): it stays incomplete
  }
  return graph;
}

std::string dot_of(const RoleGraph& graph) {
  constexpr std::array<std::string_view, 4> styles{
      "", R"( [style=dotted, label="names owners"])", R"( [style=dashed, label="delegated"])",
      R"( [color=red, arrowhead=tee, label="except"])"};
  std::string text = "digraph roles {\n  rankdir=RL;\n  node [shape=box, style=rounded];\n";
  if (!graph.is_complete) {
    text += "  label=\"incomplete: the budget ran out\";\n";
  }
  for (const NodeId id : graph.nodes.ids()) {
    const auto& [label, roles] = graph.nodes[id];
    text += fmt::format(
        "  n{} [label={}];\n", engine::index_of(id),
        dot_string(roles.size() > 1 ? fmt::format("{} ({} roles)", label, roles.size()) : label));
  }
  for (const auto& [from, to, flow] : std::views::keys(graph.edges)) {
    text += fmt::format("  n{} -> n{}{};\n", engine::index_of(from), engine::index_of(to),
                        styles.at(static_cast<std::size_t>(flow)));
  }
  return text + "}\n";
}

}  // namespace rtcheck::audit
