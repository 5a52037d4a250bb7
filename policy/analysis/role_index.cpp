#include "policy/analysis/role_index.hpp"

#include "engine/base/sort_unique.hpp"
#include "engine/constraints/pattern.hpp"
#include "policy/analysis/member_sources.hpp"

namespace rtcheck::policy {
namespace {

/// The formula's truth value if the owner alone decides it; otherwise nullopt.
std::optional<bool> truth_for_owner(const Formula& formula, const Statement& statement, Value owner,
                                    const engine::ValuePool& pool) {
  if (!formula.operands.empty()) {
    const Value other = formula.operands[1].value;
    if (!is_owner_variable(formula.operands[0], statement) || !other.is_string()) {
      return std::nullopt;
    }
    if (formula.kind == Formula::Kind::like) {
      return engine::matches_pattern(pool.text(owner), pool.text(other));
    }
    return formula.kind == Formula::Kind::comparison
               ? std::optional((owner == other) == (formula.comparison == Comparison::equal))
               : std::nullopt;
  }
  const bool decisive = formula.kind == Formula::Kind::any;
  std::optional<bool> truth = !decisive;
  for (const Formula& part : formula.parts) {
    if (const auto own = truth_for_owner(part, statement, owner, pool); own != !decisive) {
      truth = truth == decisive ? truth : own;
    }
  }
  return truth && formula.kind == Formula::Kind::negation ? !*truth : truth;
}

}  // namespace

RoleIndex::RoleIndex(const Policy& checked, const CompiledPolicy& compiled)
    : checked_(checked), compiled_(compiled) {
  for (const StatementList::Form& form : checked.statements.forms()) {
    if (!form.body_role.is_unbound()) {
      add_link(form.role, {.role = form.body_role});
    }
  }
  checked.statements.for_each_general(
      [&](StatementId id, const Statement& statement) { add(id, statement); });
}

void RoleIndex::add(StatementId id, const Statement& statement) {
  definitions_[{.owner = statement.owner.value, .name = statement.role}].push_back(id);
  by_name_[statement.role].push_back(id);
  MemberSources sources = member_sources_of(statement);
  for (const Expression* name : sources.names) {
    if (name->kind == Expression::Kind::literal) {
      by_member_[name->value].push_back(id);
    } else {
      sources.is_open = true;
    }
  }
  if (sources.is_open) {
    unnamed_[statement.role].push_back(id);
  }
  std::ranges::sort(sources.roles);
  for_each_membership(statement.body, [&](const Formula& membership, bool is_excluded) {
    for (std::size_t step = 0; step < membership.path.size(); ++step) {
      const bool is_source = step + 1 == membership.path.size() &&
                             std::ranges::binary_search(sources.roles, &membership);
      add_use({.statement = id,
               .membership = &membership,
               .step = step,
               .is_excluded = is_excluded,
               .is_source = is_source});
      add_link(
          statement.role,
          {.role = membership.path[step].role, .is_excluded = is_excluded, .is_source = is_source});
    }
  });
}

// Only the last few steps of a long path are indexed, as if it could start with anyone. That keeps
// the index linear in the text.
void RoleIndex::add_use(const Use& use) {
  constexpr std::size_t max_kept_steps = 8;
  const std::size_t kept = std::min(use.step + 1, max_kept_steps);
  PathId at{};
  for (std::size_t back = 0; back < kept; ++back) {
    const auto [entry, is_new] =
        paths_[at].longer.try_emplace(use.membership->path[use.step - back].role, paths_.next_id());
    at = entry->second;
    if (is_new) {
      paths_.add({});
    }
    paths_[at].is_source |= use.is_source;
  }
  paths_[at].uses[use.step < kept ? use.membership->operands[1].value : Value::ignored()].push_back(
      use);
}

void RoleIndex::add_link(Value reader, NameLink link) {
  reads_[reader].insert(link);
  readers_[std::exchange(link.role, reader)].insert(link);
}

const std::set<NameLink>& RoleIndex::links(const Links& all, Value name) {
  static const std::set<NameLink> no_links;
  const auto found = all.find(name);
  return found == all.end() ? no_links : found->second;
}

std::optional<engine::Vertex> RoleIndex::vertex_of(Role role) const {
  const RoleRelation* relation = compiled_.roles->find(role.name);
  if (relation == nullptr) {
    return std::nullopt;
  }
  return engine::Vertex{.name = role.owner.name(), .relation = relation->relation};
}

bool RoleIndex::is_included(Role role) const {
  const std::optional<engine::Vertex> set = vertex_of(role);
  return set && edges().inner_sets_with(*set).size() + edges().outer_sets_with(*set).size() > 0;
}

engine::Arcs RoleIndex::parts_of(Role role) const {
  const std::optional<engine::Vertex> set = vertex_of(role);
  return set ? edges().parts_of(*set) : engine::Arcs();
}

std::vector<Value> RoleIndex::plain_owners(Value name) const {
  std::vector<Value> owners;
  if (const RoleRelation* relation = compiled_.roles->find(name); relation != nullptr) {
    std::ranges::transform(edges().owners_of(relation->relation), std::back_inserter(owners),
                           Value::string);
  }
  return owners;
}

std::vector<Value> RoleIndex::owners_of(Value name) const {
  std::vector<Value> owners = plain_owners(name);
  for (const StatementId id : find(by_name_, name)) {
    owners.push_back(checked_.statements.general(id).owner.value);
  }
  std::erase(owners, Value::unbound());
  engine::sort_unique(owners);
  return owners;
}

bool RoleIndex::is_defined(Role role, const engine::ValuePool& pool) const {
  return parts_of(role).next() != nullptr || !written_for(role).empty() ||
         std::ranges::any_of(
             written_for({.owner = Value::unbound(), .name = role.name}), [&](StatementId id) {
               return fits_owner_type(checked_.statements.general(id), role.owner, pool);
             });
}

bool RoleIndex::may_speak_for(const Statement& statement, Value owner,
                              const engine::ValuePool& pool) {
  return owner.is_unbound() || statement.owner.value.is_string() ||
         (fits_owner_type(statement, owner, pool) &&
          truth_for_owner(statement.body, statement, owner, pool) != false);
}

PathId RoleIndex::path_to(Value name) const {
  const std::map<Value, PathId>& paths = paths_[PathId{}].longer;
  const auto found = paths.find(name);
  return found == paths.end() ? none<PathId> : found->second;
}

void RoleIndex::for_each_use(Value name, const std::function<void(const Use&)>& visit) const {
  for (std::vector pending{path_to(name)}; !pending.empty() && pending.back() != none<PathId>;) {
    const Path& next = paths_[pending.back()];
    pending.pop_back();
    for (const auto& [start, uses] : next.uses) {
      std::ranges::for_each(uses, std::cref(visit));
    }
    std::ranges::copy(std::views::values(next.longer), std::back_inserter(pending));
  }
}

std::set<Value> RoleIndex::names_below(std::vector<Value> names,
                                       bool (*follows)(const NameLink&)) const {
  std::set<Value> found(names.begin(), names.end());
  while (!names.empty()) {
    const Value name = names.back();
    names.pop_back();
    for (const NameLink& link : read_by(name)) {
      if (follows(link) && found.insert(link.role).second) {
        names.push_back(link.role);
      }
    }
  }
  return found;
}

Value RoleSearchContext::value_of(const Expression& leaf, const Statement& statement,
                                  Value owner) const {
  if (leaf.kind == Expression::Kind::parameter) {
    return index_of(leaf.parameter) < parameters.size() ? parameters[index_of(leaf.parameter)]
                                                        : Value::unbound();
  }
  return is_owner_variable(leaf, statement) ? owner : leaf.value;
}

}  // namespace rtcheck::policy
