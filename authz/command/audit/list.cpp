#include <fmt/format.h>

#include "authz/audit/queries/selection.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/library/decide/written_role.hpp"
#include "authz/library/explain/unknown_names.hpp"
#include "authz/library/json/listing_json.hpp"
#include "authz/library/list/memberships.hpp"
#include "authz/library/list/wildcards.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::cli {
namespace {

/// What follows the name in a line.
std::string qualification_of(const Answer& answer) {
  if (answer) {
    return "";
  }
  if (answer.verdict == Verdict::unknown) {
    return fmt::format(": unknown ({})", to_string(answer.cause));
  }
  if (answer.condition.empty() || answer.condition == "true") {
    return fmt::format(": depends on {}", fmt::join(answer.missing, ", "));
  }
  return (answer.condition_is_exact ? " if " : " only if ") + engine::printable(answer.condition);
}

std::string role_line(const Membership& entry) {
  const std::string role = policy::name_text(entry.role);
  return entry.wildcard
             ? fmt::format("{} of {}", role, authz::holders_text(entry.owner, entry.wildcard))
             : fmt::format("{}.{}", policy::principal_text(entry.owner), role);
}

ExitStatus print_listing(Memberships listing, authz::Listed listed, const PolicyInput& input,
                         bool as_json) {
  if (listing.has_error) {
    throw InputError(std::move(listing.diagnostics));
  }
  print_diagnostics(listing.diagnostics);
  const ExitStatus status = listing.is_complete ? ExitStatus::success : ExitStatus::unknown;
  if (as_json) {
    listing.diagnostics.insert(listing.diagnostics.begin(), input.warnings.begin(),
                               input.warnings.end());
    print(listing_json(listing, listed) + '\n');
    return status;
  }
  print_verdict(authz::completeness(listing.is_complete), status,
                listing.is_complete && listing.entries.empty() ? "(none)" : "");
  for (const Membership& entry : listing.entries) {
    print((listed == authz::Listed::members ? authz::holders_text(entry.member, entry.wildcard)
                                            : role_line(entry)) +
          qualification_of(entry.answer) + '\n');
  }
  return status;
}

/// A misspelt role would otherwise look like one without members.
void require_known_name(const std::string& role, const policy::Policy& checked) {
  engine::ValuePool pool(&checked.pool);
  std::vector<Diagnostic> errors;
  const auto written = authz::read_written_role(role, checked, pool, errors);
  if (auto slip = written ? authz::unknown_name_in(*written, *checked.names, pool) : std::nullopt) {
    throw InputError(std::move(slip->message), std::move(slip->hint));
  }
}

/// The role name that all the selections share; empty if there is none.
std::string only_name_in(std::span<const audit::Selection> chosen) {
  const bool are_alike =
      !chosen.empty() &&
      std::ranges::count(chosen, chosen[0].name, &audit::Selection::name) == std::ssize(chosen);
  return are_alike ? chosen[0].name.value_or("") : "";
}

bool may_stand_for(const Membership& entry, const audit::Selection& roles) {
  if (!entry.wildcard) {
    return roles.has(entry.owner, entry.role);
  }
  if (!roles.has_name(entry.role)) {
    return false;
  }
  if (!roles.is_pattern) {
    return authz::fits(roles.owner, *entry.wildcard) &&
           std::ranges::count(entry.wildcard->except, roles.owner) == 0;
  }
  return authz::may_overlap(roles.owner, *entry.wildcard);
}

/// Like `require_defined`, but accepts a declared role, which may be empty for now.
void require_known(std::vector<audit::Selection> chosen, const authz::Decider& decider) {
  engine::Budget budget({.steps = default_budget});
  audit::AuditedPolicy audited(decider, budget);
  const auto& names = audited.policy().names->roles;
  std::erase_if(chosen, [&](const audit::Selection& each) {
    const auto role = names.find(audited.name(each.name.value_or("")));
    return role != names.end() && role->second.is_declared;
  });
  require_defined(chosen, {&audited});
}

}  // namespace

ExitStatus run_command(const ListMembers& members, const Invocation& invocation) {
  const PolicyInput input(invocation.files, invocation.trust);
  require_known_name(members.role, input.whole->checked);
  return print_listing(members_of(authz::Decider(input.whole), {.with = invocation.parameters},
                                  invocation.options, members.role),
                       authz::Listed::members, input, invocation.wants_json);
}

ExitStatus run_command(const ListRoles& roles, const Invocation& invocation) {
  const PolicyInput input(invocation.files, invocation.trust);
  const authz::Decider decider(input.whole);
  const auto chosen = audit::Selection::read_all(roles.roles, input.whole->checked);
  require_known(chosen, decider);
  Memberships held = roles_of(
      decider,
      {.role = only_name_in(chosen), .member = roles.member, .with = invocation.parameters},
      invocation.options, [&](const Membership& entry) {
        return chosen.empty() || std::ranges::any_of(chosen, [&](const audit::Selection& each) {
                 return may_stand_for(entry, each);
               });
      });
  if (auto slip = authz::misspelt_member(roles.member, input.whole->checked)) {
    held.diagnostics.push_back(std::move(*slip));
  }
  return print_listing(std::move(held), authz::Listed::roles, input, invocation.wants_json);
}

}  // namespace rtcheck::cli
