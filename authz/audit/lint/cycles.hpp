#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// Finds dependency cycles between roles. They are computed lazily, only once some role name is
/// found to depend on itself.
class Cycles {
 public:
  explicit Cycles(const AuditedPolicy& audited)
      : audited_(audited), cone_(audited.search_context()) {}

  /// Whether a part of a statement may depend on that statement.
  bool leads_back(const policy::Formula& part, StatementId id);

 private:
  enum class Component : std::uint32_t {};

  [[nodiscard]] bool names_lead_back(const policy::Formula& part,
                                     const policy::Statement& statement) const;
  void find_components();

  const AuditedPolicy& audited_;
  policy::Cone cone_;
  boost::unordered_flat_map<Role, Component> components_;
};

}  // namespace rtcheck::audit
