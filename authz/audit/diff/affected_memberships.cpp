#include "authz/audit/diff/affected_memberships.hpp"
#include "policy/analysis/member_sources.hpp"

namespace rtcheck::audit {
namespace {

/// Those whom a use may concern, if this is the member at its step. Nothing if it may be anyone.
std::optional<std::vector<Principal>> members_through(const policy::Use& use,
                                                      const Principal& member, Survey& survey) {
  if (!is_this(use.membership->operands[0])) {
    return std::nullopt;
  }
  if (use.is_last()) {
    return std::vector{member};
  }
  policy::MemberSearch search(survey.terrain());
  const policy::PossibleMembers& found =
      search.members_along(*use.membership, use.step + 1, survey.principal(member.name));
  return found.is_open ? std::nullopt : std::optional(named(found.names, survey));
}

}  // namespace

Tracker::Tracker(ByDirection<Survey*> holders, std::span<const Selection> chosen)
    : surveys_(holders), chosen_(chosen) {
  for (const Direction direction : both_directions) {
    searches_[direction] = std::make_unique<policy::HolderSearch>(surveys_[direction]->terrain());
  }
}

std::vector<Suspect> Tracker::narrow(const Suspect& suspect) {
  std::vector<Suspect> narrower;
  if (auto members = members_for_any_owner(suspect)) {
    for (Principal& member : *members) {
      narrower.push_back(
          {.direction = suspect.direction, .role = suspect.role, .member = std::move(member)});
    }
    return narrower;
  }
  for (Principal& principal :
       suspect.owner ? members_for(suspect, *suspect.owner) : owners_for(suspect)) {
    Suspect& next = narrower.emplace_back(suspect);
    (suspect.owner ? next.member : next.owner) = std::move(principal);
  }
  return narrower;
}

/// Nothing unless the suspect's statement gives the same few members to every owner.
std::optional<std::vector<Principal>> Tracker::members_for_any_owner(const Suspect& suspect) {
  if (suspect.owner || suspect.by == nullptr ||
      std::ranges::any_of(supply_of(*suspect.by).roles, [&](const policy::Formula* role) {
        return is_owner_variable(role->operands[1], *suspect.by);
      })) {
    return std::nullopt;
  }
  policy::MemberSearch search(suspect.written_in->terrain());
  const policy::PossibleMembers& members = search.members_by(*suspect.by, Value::unbound());
  return members.is_open ? std::nullopt : std::optional(named(members.names, *suspect.written_in));
}

std::vector<Principal> Tracker::everyone(const std::optional<Principal>& owner,
                                         std::string_view role,
                                         const std::optional<Principal>& also) {
  Census census;
  for (Survey* survey : {surveys_.gain, surveys_.loss}) {
    policy::Cone cone(survey->terrain());
    cone.add({.owner = owner ? survey->principal(owner->name) : Value::unbound(),
              .name = survey->name(role)});
    census.add(cone, *survey);
  }
  for (const Selection& selection : owner ? chosen_.first(0) : chosen_) {
    if (selection.is_pattern) {
      census.add_pattern(selection.owner);
    } else {
      census.add(selection.owner);
    }
  }
  if (also) {
    census.add(also->name);
  }
  return std::move(census).take(surveys_.gain->budget());
}

std::vector<Principal> Tracker::owners_for(const Suspect& suspect) {
  Survey& survey = suspect.by != nullptr ? *suspect.written_in : *surveys_[suspect.direction];
  if (suspect.member) {
    std::vector<Value> owners;
    std::ranges::transform(searches_[suspect.direction]->roles_of(
                               survey.principal(suspect.member->name), survey.name(suspect.role)),
                           std::back_inserter(owners), &Role::owner);
    if (std::ranges::none_of(owners, &Value::is_unbound)) {
      return named(owners, survey);
    }
  } else if (suspect.by != nullptr) {
    if (const auto owners = policy::owners_served_by(*suspect.by, survey.index())) {
      return named(*owners, survey);
    }
  }
  return everyone(std::nullopt, suspect.role, suspect.member);
}

std::vector<Principal> Tracker::members_for(const Suspect& suspect, const Principal& owner) {
  Survey& survey = suspect.by != nullptr ? *suspect.written_in : *surveys_[suspect.direction];
  const Role role{.owner = survey.principal(owner.name), .name = survey.name(suspect.role)};
  if (suspect.by != nullptr &&
      !policy::RoleIndex::may_speak_for(*suspect.by, role.owner, survey.pool())) {
    return {};
  }
  policy::MemberSearch search(survey.terrain());
  const policy::PossibleMembers& found =
      suspect.by != nullptr ? search.members_by(*suspect.by, role.owner) : search.members_of(role);
  std::vector<Principal> members =
      found.is_open ? everyone(owner, suspect.role, std::nullopt) : named(found.names, survey);
  for (Principal& member : members) {
    member.is_stranger |= owner.is_stranger && member.name == owner.name;
  }
  return members;
}

// A stranger stands for names that other roles may mention, so it counts as anyone from here on.
void Tracker::for_each_consequence(const Suspect& changed, const Receiver& receive) {
  Survey& survey = *surveys_[changed.direction];
  const Role role{.owner = !changed.owner || changed.owner->is_stranger
                               ? Value::unbound()
                               : survey.principal(changed.owner->name),
                  .name = survey.name(changed.role)};
  const std::optional<Principal> member =
      changed.member && !changed.member->is_stranger ? changed.member : std::nullopt;
  const auto suspect = [&](Role head, Direction direction, std::optional<Principal> its_member) {
    Suspect next{.direction = direction,
                 .role = std::string(survey.text(head.name)),
                 .member = std::move(its_member)};
    if (!head.owner.is_unbound()) {
      next.owner = {.name = std::string(survey.text(head.owner))};
    }
    receive(std::move(next));
  };
  policy::HolderSearch& search = *searches_[changed.direction];
  search.for_each_includer(role, [&](Role head) { suspect(head, changed.direction, member); });
  search.for_each_reader(role, [&](const policy::Use& use, Role head) {
    const Direction direction = use.is_excluded ? reversed(changed.direction) : changed.direction;
    const auto members = member ? members_through(use, *member, survey) : std::nullopt;
    if (!members) {
      suspect(head, direction, std::nullopt);
      return;
    }
    for (const Principal& each : *members) {
      suspect(head, direction, each);
    }
  });
}

}  // namespace rtcheck::audit
