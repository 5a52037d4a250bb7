#include "authz/audit/queries/representatives.hpp"

#include "authz/library/list/wildcards.hpp"
#include "engine/base/sort_unique.hpp"

namespace rtcheck::audit {
namespace {

std::vector<Principal> everyone_for(Role role, const AuditedPolicy& audited) {
  policy::Cone cone(audited.search_context());
  cone.add(role);
  Representatives representatives;
  representatives.add(cone, audited);
  return std::move(representatives).take(audited.budget());
}

}  // namespace

void Representatives::add(const policy::Cone& cone, const AuditedPolicy& audited) {
  for (const Value name : cone.names()) {
    add(audited.text(name));
  }
  for (const Value pattern : cone.patterns()) {
    add_pattern(audited.text(pattern));
  }
  for (const auto& [key, name] : audited.policy().keys->names) {
    keys_.emplace(audited.text(key));
  }
}

std::vector<Principal> Representatives::take(engine::Budget& budget) && {
  engine::sort_unique(names_);
  const authz::UnnamedClasses unnamed(
      {patterns_.begin(), patterns_.end()},
      [&](std::string_view name) {
        return std::ranges::binary_search(names_, name) || keys_.contains(name);
      },
      budget);
  std::vector<Principal> all;
  all.reserve(unnamed.kinds.size() + names_.size());
  for (const engine::StringKind& kind : unnamed.kinds) {
    all.push_back({.name = kind.example, .is_representative = true});
  }
  for (std::string& name : names_) {
    all.push_back({.name = std::move(name)});
  }
  return all;
}

std::vector<Principal> possible_members(Role role, const AuditedPolicy& audited) {
  policy::MemberSearch search(audited.search_context());
  const policy::PossibleMembers& members = search.members_of(role);
  return members.is_open ? everyone_for(role, audited) : named(members.names, audited);
}

std::vector<Principal> possible_owners(Value name, AuditedPolicy& audited) {
  const policy::RoleIndex& index = audited.index();
  const Role anyones{.owner = Value::unbound(), .name = name};
  std::vector<Value> owners = index.owners_of(name);
  for (const StatementId id : index.written_for(anyones)) {
    const auto served = owners_served_by(audited.policy().statements.general(id), index);
    if (!served) {
      std::vector<Principal> all = everyone_for(anyones, audited);
      std::erase_if(all, [&](const Principal& owner) {
        return !index.is_defined({.owner = audited.name(owner.name), .name = name}, audited.pool());
      });
      return all;
    }
    std::ranges::copy_if(*served, std::back_inserter(owners), [&](Value owner) {
      return index.is_defined({.owner = owner, .name = name}, audited.pool());
    });
  }
  engine::sort_unique(owners);
  return named(owners, audited);
}

std::vector<Principal> named(engine::Values names, const AuditedPolicy& audited) {
  std::vector<Principal> principals;
  for (const Value name : names) {
    principals.push_back({.name = std::string(audited.text(name))});
  }
  std::ranges::sort(principals, {}, &Principal::name);
  return principals;
}

}  // namespace rtcheck::audit
