#include "policy/analysis/holder_search.hpp"

#include "policy/analysis/member_sources.hpp"

namespace rtcheck::policy {

const std::vector<Role>& HolderSearch::roles_of(Value member, Value name) {
  const QueryId id = query_for(member, name);
  while (!pending_.empty() || !arrivals_.empty()) {
    if (arrivals_.empty()) {
      const auto [target, role] = pending_.back();
      pending_.pop_back();
      raise(target, role);
    } else {
      const Arrival arrival = arrivals_.back();
      arrivals_.pop_back();
      partial(arrival);
    }
  }
  return query(id).found;
}

HolderSearch::QueryId HolderSearch::query_for(Value member, Value name) {
  const auto id = id_at<QueryId>(queries_.size());
  if (const auto [known, is_new] = query_ids_.try_emplace({member, name}, id); !is_new) {
    return known->second;
  }
  context_.budget.spend(8);
  const auto [relevant, is_new] = source_names_.try_emplace(name);
  if (is_new) {
    relevant->second =
        context_.index.names_below({name}, [](const NameLink& link) { return link.is_source; });
  }
  queries_.push_back({.name = name, .relevant = name.is_unbound() ? nullptr : &relevant->second});
  add_direct_roles(id, member);
  return id;
}

void HolderSearch::add_direct_roles(QueryId id, Value member) {
  const RoleIndex& index = context_.index;
  const StatementList& statements = index.policy().statements;
  const auto add_head = [&](const Statement& statement) {
    add(id, {.owner = statement.owner.value, .name = statement.role});
  };
  add_sets_with(id, {.name = member.name()});
  for (const StatementId statement : index.naming(member)) {
    add_head(statements.general(statement));
  }
  for (const auto& [name, unnamed] : index.unnamed()) {
    context_.budget.spend(1);
    if (query(id).relevant != nullptr && !query(id).relevant->contains(name)) {
      continue;
    }
    for (const StatementId statement : unnamed) {
      context_.budget.spend(1);
      if (const Statement& written = statements.general(statement);
          may_be_source(written, member)) {
        add_head(written);
      } else if (written.owner.value.is_unbound() &&
                 RoleIndex::may_speak_for(written, member, context_.pool)) {
        add(id, {.owner = member, .name = name});
      }
    }
  }
}

/// Whether the statement may admit the member by name or wildcard, for an owner other than the
/// member itself.
bool HolderSearch::may_be_source(const Statement& statement, Value member) const {
  const MemberSources sources = member_sources_of(statement);
  return sources.is_open || std::ranges::any_of(sources.names, [&](const Expression* name) {
           const Value value = context_.value_of(*name, statement, Value::ignored());
           return value.is_unbound() || std::ranges::count(context_.spread(value), member) > 0;
         });
}

void HolderSearch::add(QueryId id, Role role) {
  context_.budget.spend(1);
  Query& asked = query(id);
  if ((asked.relevant != nullptr && !asked.relevant->contains(role.name)) ||
      !held_.emplace(id, role).second) {
    return;
  }
  pending_.emplace_back(id, role);
  if (asked.name.is_unbound() || asked.name == role.name) {
    asked.found.push_back(role);
    for (const PartialPath& waiting : asked.waiting) {
      arrivals_.push_back({.partial = waiting, .owner = role.owner});
    }
  }
}

// A group may be in a million roles that do not matter here.
void HolderSearch::add_sets_with(QueryId id, engine::Vertex part) {
  const RoleIndex& index = context_.index;
  const std::set<Value>* relevant = query(id).relevant;
  const auto add_all = [&](engine::Arcs sets) {
    while (const engine::Arc* set = sets.next()) {
      add(id, index.role_at(set->end()));
    }
  };
  for (const engine::Arcs& sets :
       {index.edges().inner_sets_with(part), index.edges().outer_sets_with(part)}) {
    if (relevant == nullptr || sets.size() <= relevant->size()) {
      add_all(sets);
      continue;
    }
    for (const Value name : *relevant) {
      if (const auto set = index.vertex_of({.owner = Value::string(part.name), .name = name})) {
        add_all(sets.to(set->relation));
      }
    }
  }
}

void HolderSearch::raise(QueryId id, Role role) {
  if (role.owner.is_unbound()) {
    for_each_includer(role, [&](Role includer) { add(id, includer); });
  } else if (const std::optional<engine::Vertex> set = context_.index.vertex_of(role)) {
    add_sets_with(id, *set);
  }
  if (const PathId path = context_.index.path_to(role.name); path != none<PathId>) {
    partial({.partial = {.path = path, .query = id}, .owner = role.owner});
  }
}

void HolderSearch::partial(const Arrival& arrival) {
  const RoleIndex& index = context_.index;
  const QueryId id = arrival.partial.query;
  const Path& path = index.path(arrival.partial.path);
  context_.budget.spend(1);
  if (!path.is_source || !followed_.emplace(arrival.partial.path, id, arrival.owner).second) {
    return;
  }
  path.for_each_use_from(arrival.owner, [&](const Use& use, Value start) {
    const Statement& statement = index.policy().statements.general(use.statement);
    if (const Role head = use.head(statement, start);
        use.is_source && RoleIndex::may_speak_for(statement, head.owner, context_.pool)) {
      add(id, head);
    }
  });
  for (const auto& [name, longer] : path.longer) {
    const PartialPath next{.path = longer, .query = id};
    if (arrival.owner.is_unbound()) {
      arrivals_.push_back({.partial = next, .owner = arrival.owner});
    } else if (index.path(longer).is_source) {
      Query& owners = query(query_for(arrival.owner, name));
      owners.waiting.push_back(next);
      for (const Role role : owners.found) {
        arrivals_.push_back({.partial = next, .owner = role.owner});
      }
    }
  }
}

void HolderSearch::for_each_includer(Role role, const std::function<void(Role)>& visit) {
  const RoleIndex& index = context_.index;
  if (role.owner.is_unbound()) {
    const StatementList& statements = index.policy().statements;
    const auto [includers, is_new] = includers_.try_emplace(role.name);
    const bool may_be_included =
        std::ranges::count(statements.forms(), role.name, &StatementList::Form::body_role) > 0;
    for (std::size_t i = 0; is_new && may_be_included && i < statements.size(); ++i) {
      if (const auto plain = statements.plain(id_at<StatementId>(i));
          plain && plain->body_role == role.name) {
        includers->second.push_back({.owner = plain->owner, .name = plain->role});
      }
    }
    std::ranges::for_each(includers->second, std::cref(visit));
  } else if (const std::optional<engine::Vertex> part = index.vertex_of(role)) {
    for (engine::Arcs sets :
         {index.edges().inner_sets_with(*part), index.edges().outer_sets_with(*part)}) {
      while (const engine::Arc* set = sets.next()) {
        visit(index.role_at(set->end()));
      }
    }
  }
}

void HolderSearch::for_each_reader(Role role, const std::function<void(const Use&, Role)>& visit) {
  const RoleIndex& index = context_.index;
  std::set<std::pair<PathId, Value>> seen;
  std::vector<std::pair<PathId, Value>> pending{{index.path_to(role.name), role.owner}};
  while (!pending.empty()) {
    const auto [id, owner] = pending.back();
    pending.pop_back();
    context_.budget.spend(1);
    if (id == none<PathId> || !seen.emplace(id, owner).second) {
      continue;
    }
    index.path(id).for_each_use_from(owner, [&](const Use& use, Value start) {
      const Statement& statement = index.policy().statements.general(use.statement);
      if (const Role head = use.head(statement, start);
          RoleIndex::may_speak_for(statement, head.owner, context_.pool)) {
        visit(use, head);
      }
    });
    for (const auto& [name, longer] : index.path(id).longer) {
      for (const Role earlier : owner.is_unbound() ? std::vector{role} : roles_of(owner, name)) {
        pending.emplace_back(longer, owner.is_unbound() ? owner : earlier.owner);
      }
    }
  }
}

}  // namespace rtcheck::policy
