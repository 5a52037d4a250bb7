#include "authz/audit/report/membership_table.hpp"

#include "authz/audit/queries/containment.hpp"
#include "authz/audit/queries/representatives.hpp"
#include "authz/library/list/memberships.hpp"
#include "authz/library/list/wildcards.hpp"

namespace rtcheck::audit {
namespace {

constexpr std::size_t max_chain_steps = 200;

/// The parameters that have a default and are not given. A request would leave them out.
Omitted with_defaults(const AuditedPolicy& audited) {
  Omitted omitted;
  for (const policy::Parameter& parameter : audited.policy().names->parameters) {
    if (!parameter.fallback.is_unbound() && !audited.given().contains(parameter.name)) {
      omitted.insert(parameter.name);
    }
  }
  return omitted;
}

class MembershipTableBuilder {
 public:
  MembershipTableBuilder(AuditedPolicy& audited, MembershipTable& table)
      : audited_(audited), open_(audited, with_defaults(audited)), table_(table) {}

  /// Gives the number of entries.
  std::size_t add(Role role, MembershipTable::Listed listed, std::size_t share) {
    authz::Excerpt excerpt{.most = share};
    Memberships members = authz::members_of(audited_.decider(),
                                            {.owner = std::string(audited_.text(role.owner)),
                                             .role = std::string(audited_.text(role.name)),
                                             .with = audited_.given()},
                                            {.budget = audited_.share()}, std::nullopt, &excerpt);
    for (const Membership& entry : members.entries) {
      audited_.budget().spend(entry.answer.steps);
    }
    listed.omitted_members =
        excerpt.untried + members.entries.size() - std::min(members.entries.size(), share);
    for (Membership& membership : members.entries | std::views::take(share)) {
      add_evidence(role, listed.entries.emplace_back(
                             MembershipTable::Entry{.membership = std::move(membership)}));
    }
    table_.is_complete &= members.is_complete && listed.omitted_members == 0;
    const std::size_t count = listed.entries.size();
    if (count > 0) {
      table_.roles.push_back(std::move(listed));
    }
    return count;
  }

 private:
  void add_evidence(Role role, MembershipTable::Entry& entry) {
    const std::optional<Example> example = example_for(role, entry.membership);
    if (!example) {
      return;
    }
    if (entry.membership.wildcard || !entry.membership.answer) {
      entry.example = example->arguments();
    }
    std::vector<authz::Link> chain = example->decided_by(audited_.decider(), Explain::fully).chain;
    audited_.budget().spend(16 * chain.size());
    entry.is_chain_cut = chain.size() > max_chain_steps;
    for (authz::Link& link : chain | std::views::take(max_chain_steps)) {
      std::vector<std::size_t> premises = std::exchange(link.premises, {});
      const auto [known, is_new] =
          step_ids_.try_emplace(authz::chain_text({&link, 1}), table_.steps.next_id());
      entry.chain.push_back({.step = is_new ? table_.steps.add(std::move(link)) : known->second,
                             .premises = std::move(premises)});
    }
  }

  std::optional<Example> example_for(Role role, const Membership& membership) {
    Request request{
        .owner = membership.owner, .role = membership.role, .member = membership.member};
    if (const std::optional<Wildcard>& wildcard = membership.wildcard) {
      const std::vector<Principal> everyone = possible_members(role, audited_);
      const auto member = std::ranges::find_if(everyone, [&](const Principal& each) {
        return authz::fits(each.name, *wildcard) &&
               !std::ranges::binary_search(wildcard->except, each.name);
      });
      if (member == everyone.end()) {
        return std::nullopt;
      }
      request.member = member->name;
    }
    if (membership.answer) {
      return Example::of(request, {}, audited_.given());
    }
    return membership.answer.verdict == Verdict::conditional
               ? finder_.find(request, ContainmentChecker::Wanted::example).example
               : std::nullopt;
  }

  AuditedPolicy& audited_;
  OpenPolicy open_;
  ContainmentChecker finder_{open_, nullptr};
  MembershipTable& table_;
  boost::unordered_flat_map<std::string, StepId> step_ids_;
};

}  // namespace

MembershipTable membership_table_of(const RoleGraph& graph, AuditedPolicy& audited,
                                    std::size_t limit) {
  // The nodes take turns, so that each has some roles in a list that is cut short.
  std::vector<std::pair<std::size_t, NodeId>> order;
  for (const NodeId node : graph.nodes.ids()) {
    for (std::size_t place = 0; place < graph.nodes[node].roles.size(); ++place) {
      order.emplace_back(place, node);
    }
  }
  std::ranges::sort(order);

  const std::size_t least_share = std::clamp<std::size_t>(limit / (order.size() + 1), 20, 100);
  MembershipTable table{.omitted_roles = order.size()};
  MembershipTableBuilder builder(audited, table);
  try {
    for (auto next = order.begin(); next != order.end() && limit > 0;
         ++next, --table.omitted_roles) {
      const Role role = graph.nodes[next->second].roles[next->first];
      // Reserve a small share for each remaining role.
      const std::size_t reserved = std::min(limit, least_share * (table.omitted_roles - 1));
      limit -= builder.add(role, {.label = graph.label_of(role, audited), .node = next->second},
                           std::min(limit, std::max(least_share, limit - reserved)));
    }
  } catch (const engine::Interrupted&) {  // NOLINT(bugprone-empty-catch): the rest are omitted
  }
  table.is_complete &= graph.is_complete && table.omitted_roles == 0;
  std::ranges::sort(table.roles, {}, &MembershipTable::Listed::label);
  return table;
}

}  // namespace rtcheck::audit
