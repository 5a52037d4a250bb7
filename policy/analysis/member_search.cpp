#include "policy/analysis/member_search.hpp"

#include "engine/base/sort_unique.hpp"
#include "policy/analysis/member_sources.hpp"

namespace rtcheck::policy {

const PossibleMembers& MemberSearch::members_of(Role role) { return finish(group_of(role)); }

const PossibleMembers& MemberSearch::members_by(const Statement& statement, Value owner) {
  const GroupId id = add_group();
  expand(id, statement, owner);
  return finish(id);
}

const PossibleMembers& MemberSearch::members_along(const Formula& membership, std::size_t step,
                                                   Value owner) {
  const GroupId id = add_group();
  follow({.link = {.membership = &membership, .step = step, .target = id}, .owner = owner});
  return finish(id);
}

MemberSearch::GroupId MemberSearch::add_group() {
  context_.budget.spend(8);
  groups_.emplace_back();
  return id_at<GroupId>(groups_.size() - 1);
}

MemberSearch::GroupId MemberSearch::group_of(Role role) {
  const auto [entry, is_new] = group_ids_.try_emplace(role);
  if (is_new) {
    entry->second = add_group();
    include(entry->second, role);
  }
  return entry->second;
}

const PossibleMembers& MemberSearch::finish(GroupId id) {
  while (!pending_.empty() || !arrivals_.empty()) {
    if (arrivals_.empty()) {
      const auto [target, role] = pending_.back();
      pending_.pop_back();
      expand(target, role);
    } else {
      const Arrival arrival = arrivals_.back();
      arrivals_.pop_back();
      follow(arrival);
    }
  }
  return group(id).members;
}

void MemberSearch::include(GroupId id, Role role) {
  context_.budget.spend(1);
  if (included_.emplace(id, role).second) {
    pending_.emplace_back(id, role);
  }
}

void MemberSearch::expand(GroupId id, Role role) {
  const RoleIndex& index = context_.index;
  index.for_each_part(role, [&](Value /*unused*/, engine::Vertex part) {
    if (part.is_set()) {
      include(id, index.role_at(part));
    } else {
      add_member(id, Value::string(part.name));
    }
  });
  index.for_each_definition(role, context_.pool,
                            [&](StatementId /*unused*/, const Statement& statement, Value owner) {
                              expand(id, statement, owner);
                            });
}

void MemberSearch::expand(GroupId id, const Statement& statement, Value owner) {
  const MemberSources sources = member_sources_of(statement);
  if (sources.is_open) {
    add_member(id, Value::unbound());
  }
  for (const Expression* name : sources.names) {
    const Value value = context_.value_of(*name, statement, owner);
    for (const Value member : context_.spread(value)) {
      if (member.is_string() || member.is_unbound()) {
        add_member(id, member);
      }
    }
  }
  for (const Formula* membership : sources.roles) {
    arrivals_.push_back({.link = {.membership = membership, .step = 0, .target = id},
                         .owner = first_owner(*membership, statement, owner)});
  }
}

void MemberSearch::add_member(GroupId id, Value name) {
  context_.budget.spend(1);
  if (!added_.emplace(id, name).second) {
    return;
  }
  auto& [members, links] = group(id);
  if (name.is_unbound()) {
    members.is_open = true;
  } else {
    members.names.push_back(name);
  }
  for (const Link& link : links) {
    arrivals_.push_back({.link = link, .owner = name});
  }
}

void MemberSearch::follow(const Arrival& arrival) {
  context_.budget.spend(1);
  Link link = arrival.link;
  const Role role{.owner = arrival.owner, .name = link.membership->path[link.step].role};
  if (++link.step == link.membership->path.size()) {
    include(link.target, role);
    return;
  }
  const GroupId owners = group_of(role);
  if (!linked_.emplace(owners, &link.membership->path[link.step], link.target).second) {
    return;
  }
  auto& [members, links] = group(owners);
  links.push_back(link);
  for (const Value name : members.names) {
    arrivals_.push_back({.link = link, .owner = name});
  }
  if (members.is_open) {
    arrivals_.push_back({.link = link, .owner = Value::unbound()});
  }
}

std::optional<std::vector<Value>> owners_served_by(const Statement& statement,
                                                   const RoleIndex& index) {
  std::vector<Value> owners;
  std::set<Value> seen;
  for (std::vector pending{&statement}; !pending.empty();) {
    const Statement& next = *pending.back();
    pending.pop_back();
    const MemberSources sources = member_sources_of(next);
    if (sources.is_open || !sources.names.empty() ||
        !std::ranges::all_of(sources.roles, [&](const Formula* membership) {
          return is_owner_variable(membership->operands[1], next);
        })) {
      return std::nullopt;
    }
    for (const Formula* membership : sources.roles) {
      if (const Value name = membership->path[0].role; seen.insert(name).second) {
        std::ranges::copy(index.owners_of(name), std::back_inserter(owners));
        for (const StatementId id : index.written_for({.owner = Value::unbound(), .name = name})) {
          pending.push_back(&index.policy().statements.general(id));
        }
      }
    }
  }
  engine::sort_unique(owners);
  return owners;
}

}  // namespace rtcheck::policy
