#include "authz/audit/lint/cycles.hpp"

#include "engine/base/strong_components.hpp"

namespace rtcheck::audit {

bool Cycles::names_lead_back(const policy::Formula& part,
                             const policy::Statement& statement) const {
  const policy::CompiledPolicy& compiled = audited_.decider().loaded().compiled;
  const auto stratum_of = [&](Value name) {
    return compiled.program.stratum(compiled.roles->relation_of(name));
  };
  bool is_found = false;
  for_each_step(part, [&](const policy::Step& step) {
    is_found |= stratum_of(step.role) == stratum_of(statement.role);
  });
  return is_found;
}

void Cycles::find_components() {
  for (const policy::Statement& statement : audited_.policy().statements.general()) {
    if (statement.owner.value.is_string() && names_lead_back(statement.body, statement)) {
      cone_.add({.owner = statement.owner.value, .name = statement.role});
    }
  }
  enum class Node : std::uint32_t {};
  boost::unordered_flat_map<Role, Node> nodes;
  for (const Role role : cone_.roles()) {
    nodes.emplace(role, engine::id_at<Node>(nodes.size()));
  }
  const auto read_by = [&](Node node) {
    std::vector<Node> read;
    cone_.for_each_dependency(
        cone_.roles()[engine::index_of(node)],
        [&](const policy::Dependency& dependency) { read.push_back(nodes.at(dependency.role)); });
    return read;
  };
  const auto numbers = engine::StrongComponents<Node, Component>(nodes.size(), read_by).run();
  for (const auto& [role, node] : nodes) {
    components_.emplace(role, numbers[node]);
  }
}

bool Cycles::leads_back(const policy::Formula& part, StatementId id) {
  const policy::Statement& statement = audited_.policy().statements.general(id);
  const Value owner = statement.owner.value;
  if (!names_lead_back(part, statement)) {
    return false;
  }
  if (owner.is_unbound()) {
    policy::Cone below(audited_.search_context());
    below.add(part, statement, owner);
    return below.statements().contains(id);
  }
  if (components_.empty()) {
    find_components();
  }
  bool is_found = false;
  cone_.for_each_dependency(part, statement, owner, [&](const policy::Dependency& dependency) {
    // The statement also defines the role that stands for every owner's.
    for (const Value definer : {owner, Value::unbound()}) {
      const auto head = components_.find({.owner = definer, .name = statement.role});
      is_found |= head != components_.end() && head->second == components_.at(dependency.role);
    }
  });
  return is_found;
}

}  // namespace rtcheck::audit
