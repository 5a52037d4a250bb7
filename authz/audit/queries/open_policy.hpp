#pragma once

#include "authz/audit/queries/audited_policy.hpp"
#include "engine/evaluate/solver.hpp"

namespace rtcheck::audit {

/// Evaluates one membership at a time symbolically, over all values of the parameters that are
/// neither given nor omitted.
class OpenPolicy {
 public:
  explicit OpenPolicy(const AuditedPolicy& audited, Omitted omitted = {});

  [[nodiscard]] const AuditedPolicy& audited() const { return audited_; }
  [[nodiscard]] const Omitted& omitted() const { return omitted_; }
  /// Holds the values of the last solutions.
  const engine::ValuePool& pool() { return solver_.pool(); }

  [[nodiscard]] std::vector<std::string> attributes_of(std::string_view role) const;

  /// Tries ground evaluation. Nullopt unless that settles the membership for all parameter values.
  std::optional<bool> holds_plainly(const Request& membership);
  /// The constraints under which the membership holds, with a column for each of `attributes`.
  engine::Solutions solutions(const Request& membership, std::span<const std::string> attributes);

 private:
  [[nodiscard]] const policy::RoleRelation* relation_of(std::string_view role) const;
  Value principal(std::string_view name);

  const AuditedPolicy& audited_;
  Omitted omitted_;
  engine::ValuePool constants_;
  std::vector<Value> parameters_;
  engine::Solver solver_;
};

}  // namespace rtcheck::audit
