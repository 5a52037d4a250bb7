#pragma once

#include "authz/audit/queries/example.hpp"
#include "authz/audit/report/role_graph.hpp"

namespace rtcheck::audit {

enum class StepId : std::uint32_t {};

/// The members of many roles, each with the chain behind it.
struct MembershipTable {
  /// Chains share their steps.
  struct ChainStep {
    StepId step;
    /// The positions of the premises in the chain, counted from one.
    std::vector<std::size_t> premises;
  };
  struct Entry {
    Membership membership;
    /// The request that the chain is for, if it says more than the membership does.
    std::string example{};
    /// Empty for `unknown`, and where no request was found that meets the condition.
    std::vector<ChainStep> chain{};
    bool is_chain_cut = false;
  };
  struct Listed {
    std::string label;
    NodeId node;
    std::vector<Entry> entries{};
    /// An upper bound on the number of members left out.
    std::size_t omitted_members = 0;
  };

  /// Sorted by label. Roles without members are left out.
  std::vector<Listed> roles{};
  engine::IdVector<StepId, authz::Link> steps{};
  /// How many roles were not examined.
  std::size_t omitted_roles = 0;
  /// Nothing is omitted, and nothing is `unknown`.
  bool is_complete = true;
};

/// Lists at most `limit` memberships, spread over the graph's nodes.
MembershipTable membership_table_of(const RoleGraph& graph, AuditedPolicy& audited,
                                    std::size_t limit);

}  // namespace rtcheck::audit
