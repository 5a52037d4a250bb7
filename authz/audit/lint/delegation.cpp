#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"
#include "authz/audit/queries/representatives.hpp"
#include "authz/library/explain/unknown_names.hpp"

namespace rtcheck::audit {
namespace {

constexpr std::string_view open_delegation_hint =
    "anyone can write or sign statements for their own roles; link from a role with named members";

class DelegationCheck {
 public:
  explicit DelegationCheck(LintContext& context)
      : context_(context),
        audited_(context.audited),
        cone_(audited_.search_context()),
        search_(audited_.search_context()) {}

  void check(const policy::Formula& membership, const policy::Statement& statement) {
    if (is_free(membership.operands[1], statement)) {
      context_.report(Rule::open_delegation, membership.span, "nothing limits whose role this is",
                      std::string(open_delegation_hint));
    }
    if (membership.path.size() == 1 || audited_.index().unnamed().empty()) {
      return;
    }
    std::optional<Role> open;
    cone_.for_each_dependency(membership, statement, statement.owner.value,
                              [&](const policy::Dependency& dependency) {
                                if (!open && dependency.names_owners) {
                                  open = open_instance_of(dependency.role);
                                }
                              });
    if (open) {
      context_.report(
          Rule::open_delegation, membership.span,
          fmt::format("this takes the word of each member of `{}`, which has a wildcard",
                      authz::text_of(*open, audited_.pool())),
          std::string(open_delegation_hint));
    }
  }

 private:
  /// Whether `start` is a variable that appears only as the owner of roles, so nothing restricts
  /// it.
  static bool is_free(const policy::Expression& start, const policy::Statement& statement) {
    if (start.kind != policy::Expression::Kind::variable || is_owner_variable(start, statement)) {
      return false;
    }
    std::set<const policy::Expression*> owners;
    for_each_membership(statement.body, [&](const policy::Formula& other, bool /*unused*/) {
      owners.insert(&other.operands[1]);
    });
    return find_leaf(statement, [&](const policy::Expression& leaf) {
             return leaf.variable == start.variable && !owners.contains(&leaf);
           }) == nullptr;
  }

  std::optional<Role> open_instance_of(Role role) {
    if (!search_.members_of(role).is_open) {
      return std::nullopt;
    }
    const auto [known, is_new] = instances_.try_emplace(role);
    if (is_new) {
      const std::vector<Value> owners =
          role.owner.is_unbound() ? owners_of(role.name) : std::vector{role.owner};
      const auto owner = std::ranges::find_if(
          owners, [&](Value each) { return admits_unnamed({.owner = each, .name = role.name}); });
      if (owner != owners.end()) {
        known->second = {.owner = *owner, .name = role.name};
      }
    }
    return known->second;
  }

  std::vector<Value> owners_of(Value name) {
    std::vector<Value> owners;
    for (const Principal& owner : possible_owners(name, audited_)) {
      owners.push_back(audited_.name(owner.name));
    }
    return owners;
  }

  bool admits_unnamed(Role role) {
    if (!policy::MemberSearch(audited_.search_context()).members_of(role).is_open) {
      return false;
    }
    return std::ranges::any_of(possible_members(role, audited_), [&](const Principal& member) {
      if (!member.is_representative) {
        return false;
      }
      const Answer answer =
          audited_.decider().answer({.owner = std::string(audited_.text(role.owner)),
                                     .role = std::string(audited_.text(role.name)),
                                     .member = member.name},
                                    {.budget = 1 + audited_.budget().left()});
      audited_.budget().spend(answer.steps);
      return answer.verdict != Verdict::deny;
    });
  }

  LintContext& context_;
  AuditedPolicy& audited_;
  policy::Cone cone_;
  policy::MemberSearch search_;
  std::map<Role, std::optional<Role>> instances_;
};

}  // namespace

void find_open_delegation(LintContext& context) {
  DelegationCheck delegation(context);
  for (const policy::Statement& statement : context.policy().statements.general()) {
    for_each_membership(statement.body, [&](const policy::Formula& membership, bool /*unused*/) {
      delegation.check(membership, statement);
    });
  }
}

}  // namespace rtcheck::audit
