#include "authz/audit/diff/affected_memberships.hpp"
#include "policy/analysis/member_sources.hpp"

namespace rtcheck::audit {
namespace {

/// The members that a use may affect, given that `member` is a member at its step. Nullopt if it
/// may be anyone.
std::optional<std::vector<Principal>> members_through(const policy::Use& use,
                                                      const Principal& member,
                                                      AuditedPolicy& audited) {
  if (!is_this(use.membership->operands[0])) {
    return std::nullopt;
  }
  if (use.is_last()) {
    return std::vector{member};
  }
  policy::MemberSearch search(audited.search_context());
  const policy::PossibleMembers& found =
      search.members_along(*use.membership, use.step + 1, audited.principal(member.name));
  return found.is_open ? std::nullopt : std::optional(named(found.names, audited));
}

}  // namespace

ChangePropagation::ChangePropagation(ByDirection<AuditedPolicy*> holders,
                                     std::span<const Selection> chosen)
    : policies_(holders), chosen_(chosen) {
  for (const Direction direction : both_directions) {
    searches_[direction] =
        std::make_unique<policy::HolderSearch>(policies_[direction]->search_context());
  }
}

std::vector<Affected> ChangePropagation::narrow(const Affected& affected) {
  std::vector<Affected> narrower;
  if (auto members = members_for_any_owner(affected)) {
    for (Principal& member : *members) {
      narrower.push_back(
          {.direction = affected.direction, .role = affected.role, .member = std::move(member)});
    }
    return narrower;
  }
  for (Principal& principal :
       affected.owner ? members_for(affected, *affected.owner) : owners_for(affected)) {
    Affected& next = narrower.emplace_back(affected);
    (affected.owner ? next.member : next.owner) = std::move(principal);
  }
  return narrower;
}

/// The members that `affected.by` may give, if they are a finite set that does not depend on the
/// owner; otherwise nullopt.
std::optional<std::vector<Principal>> ChangePropagation::members_for_any_owner(
    const Affected& affected) {
  if (affected.owner || affected.by == nullptr ||
      std::ranges::any_of(member_sources_of(*affected.by).roles, [&](const policy::Formula* role) {
        return is_owner_variable(role->operands[1], *affected.by);
      })) {
    return std::nullopt;
  }
  policy::MemberSearch search(affected.written_in->search_context());
  const policy::PossibleMembers& members = search.members_by(*affected.by, Value::unbound());
  return members.is_open ? std::nullopt : std::optional(named(members.names, *affected.written_in));
}

std::vector<Principal> ChangePropagation::everyone(const std::optional<Principal>& owner,
                                                   std::string_view role,
                                                   const std::optional<Principal>& also) {
  Representatives representatives;
  for (AuditedPolicy* audited : {policies_.gain, policies_.loss}) {
    policy::Cone cone(audited->search_context());
    cone.add({.owner = owner ? audited->principal(owner->name) : Value::unbound(),
              .name = audited->name(role)});
    representatives.add(cone, *audited);
  }
  for (const Selection& selection : owner ? chosen_.first(0) : chosen_) {
    if (selection.is_pattern) {
      representatives.add_pattern(selection.owner);
    } else {
      representatives.add(selection.owner);
    }
  }
  if (also) {
    representatives.add(also->name);
  }
  return std::move(representatives).take(policies_.gain->budget());
}

std::vector<Principal> ChangePropagation::owners_for(const Affected& affected) {
  AuditedPolicy& audited =
      affected.by != nullptr ? *affected.written_in : *policies_[affected.direction];
  if (affected.member) {
    std::vector<Value> owners;
    std::ranges::transform(
        searches_[affected.direction]->roles_of(audited.principal(affected.member->name),
                                                audited.name(affected.role)),
        std::back_inserter(owners), &Role::owner);
    if (std::ranges::none_of(owners, &Value::is_unbound)) {
      return named(owners, audited);
    }
  } else if (affected.by != nullptr) {
    if (const auto owners = policy::owners_served_by(*affected.by, audited.index())) {
      return named(*owners, audited);
    }
  }
  return everyone(std::nullopt, affected.role, affected.member);
}

std::vector<Principal> ChangePropagation::members_for(const Affected& affected,
                                                      const Principal& owner) {
  AuditedPolicy& audited =
      affected.by != nullptr ? *affected.written_in : *policies_[affected.direction];
  const Role role{.owner = audited.principal(owner.name), .name = audited.name(affected.role)};
  if (affected.by != nullptr &&
      !policy::RoleIndex::may_speak_for(*affected.by, role.owner, audited.pool())) {
    return {};
  }
  policy::MemberSearch search(audited.search_context());
  const policy::PossibleMembers& found = affected.by != nullptr
                                             ? search.members_by(*affected.by, role.owner)
                                             : search.members_of(role);
  std::vector<Principal> members =
      found.is_open ? everyone(owner, affected.role, std::nullopt) : named(found.names, audited);
  for (Principal& member : members) {
    member.is_representative |= owner.is_representative && member.name == owner.name;
  }
  return members;
}

// A representative stands for names that other roles may mention, so it counts as anyone from here
// on.
void ChangePropagation::for_each_consequence(const Affected& changed, const Receiver& receive) {
  AuditedPolicy& audited = *policies_[changed.direction];
  const Role role{.owner = !changed.owner || changed.owner->is_representative
                               ? Value::unbound()
                               : audited.principal(changed.owner->name),
                  .name = audited.name(changed.role)};
  const std::optional<Principal> member =
      changed.member && !changed.member->is_representative ? changed.member : std::nullopt;
  const auto affected = [&](Role head, Direction direction, std::optional<Principal> its_member) {
    Affected next{.direction = direction,
                  .role = std::string(audited.text(head.name)),
                  .member = std::move(its_member)};
    if (!head.owner.is_unbound()) {
      next.owner = {.name = std::string(audited.text(head.owner))};
    }
    receive(std::move(next));
  };
  policy::HolderSearch& search = *searches_[changed.direction];
  search.for_each_includer(role, [&](Role head) { affected(head, changed.direction, member); });
  search.for_each_reader(role, [&](const policy::Use& use, Role head) {
    const Direction direction = use.is_excluded ? reversed(changed.direction) : changed.direction;
    const auto members = member ? members_through(use, *member, audited) : std::nullopt;
    if (!members) {
      affected(head, direction, std::nullopt);
      return;
    }
    for (const Principal& each : *members) {
      affected(head, direction, each);
    }
  });
}

}  // namespace rtcheck::audit
