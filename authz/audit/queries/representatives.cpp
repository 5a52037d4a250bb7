#include "authz/audit/queries/representatives.hpp"

#include "authz/library/list/wildcards.hpp"
#include "engine/base/sort_unique.hpp"

namespace rtcheck::audit {
namespace {

std::vector<Principal> everyone_for(Role role, const Survey& survey) {
  policy::Cone cone(survey.terrain());
  cone.add(role);
  Census census;
  census.add(cone, survey);
  return std::move(census).take(survey.budget());
}

}  // namespace

void Census::add(const policy::Cone& cone, const Survey& survey) {
  for (const Value name : cone.names()) {
    add(survey.text(name));
  }
  for (const Value pattern : cone.patterns()) {
    add_pattern(survey.text(pattern));
  }
  for (const auto& [key, name] : survey.policy().keys->names) {
    keys_.emplace(survey.text(key));
  }
}

std::vector<Principal> Census::take(engine::Budget& budget) && {
  engine::sort_unique(names_);
  const authz::Strangers strangers(
      {patterns_.begin(), patterns_.end()},
      [&](std::string_view name) {
        return std::ranges::binary_search(names_, name) || keys_.contains(name);
      },
      budget);
  std::vector<Principal> all;
  all.reserve(strangers.kinds.size() + names_.size());
  for (const engine::StringKind& kind : strangers.kinds) {
    all.push_back({.name = kind.example, .is_stranger = true});
  }
  for (std::string& name : names_) {
    all.push_back({.name = std::move(name)});
  }
  return all;
}

std::vector<Principal> possible_members(Role role, const Survey& survey) {
  policy::MemberSearch search(survey.terrain());
  const policy::PossibleMembers& members = search.members_of(role);
  return members.is_open ? everyone_for(role, survey) : named(members.names, survey);
}

std::vector<Principal> possible_owners(Value name, Survey& survey) {
  const policy::RoleIndex& index = survey.index();
  const Role anyones{.owner = Value::unbound(), .name = name};
  std::vector<Value> owners = index.owners_of(name);
  for (const StatementId id : index.written_for(anyones)) {
    const auto served = owners_served_by(survey.policy().statements.general(id), index);
    if (!served) {
      std::vector<Principal> all = everyone_for(anyones, survey);
      std::erase_if(all, [&](const Principal& owner) {
        return !index.is_defined({.owner = survey.name(owner.name), .name = name}, survey.pool());
      });
      return all;
    }
    std::ranges::copy_if(*served, std::back_inserter(owners), [&](Value owner) {
      return index.is_defined({.owner = owner, .name = name}, survey.pool());
    });
  }
  engine::sort_unique(owners);
  return named(owners, survey);
}

std::vector<Principal> named(engine::Values names, const Survey& survey) {
  std::vector<Principal> principals;
  for (const Value name : names) {
    principals.push_back({.name = std::string(survey.text(name))});
  }
  std::ranges::sort(principals, {}, &Principal::name);
  return principals;
}

}  // namespace rtcheck::audit
