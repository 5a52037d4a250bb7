#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// What one policy says and another does not.
struct NewStatements {
  /// Those that the other does not have in some spelling, ascending.
  std::vector<StatementId> ids;
  /// Their alternatives, but for those that one of the other's subsumes. Nothing else can be the
  /// first to give a membership that the other lacks, unless by a lifted exclusion.
  std::vector<policy::Statement> unmatched;
  /// In the other's terms: the exclusions but for which an alternative would be matched. They stand
  /// for it, since their members are the only ones that it can be first to give.
  std::vector<policy::Statement> bans;
};

NewStatements new_statements(const AuditedPolicy& own, const AuditedPolicy& other);

}  // namespace rtcheck::audit
