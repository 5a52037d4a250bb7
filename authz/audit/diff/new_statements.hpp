#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// What one policy says and another does not.
struct NewStatements {
  /// The statements that the other policy does not have in any spelling, ascending.
  std::vector<StatementId> ids;
  /// The alternatives of those statements that no alternative of the other policy subsumes. Apart
  /// from a lifted exclusion, only these can be the first to give a membership that the other
  /// lacks.
  std::vector<policy::Statement> unmatched;
  /// Exclusions of the other policy, in its terms, without which it would subsume an alternative.
  /// They replace that alternative, which can be the first to give only the members that they
  /// exclude.
  std::vector<policy::Statement> bans;
};

NewStatements new_statements(const AuditedPolicy& own, const AuditedPolicy& other);

}  // namespace rtcheck::audit
