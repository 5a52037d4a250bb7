#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// Builds a policy with the parameters and names of another, but its own statements. The result can
/// decide requests, but cannot cite its statements.
class PolicyBuilder {
 public:
  PolicyBuilder(policy::Policy base, engine::Budget& budget);

  [[nodiscard]] StatementId next_id() const {
    return engine::id_at<StatementId>(policy_.statements.size());
  }
  void add(const policy::PlainStatement& statement);
  void add(policy::Statement statement);

  std::unique_ptr<const authz::Decider> finish() &&;

 private:
  policy::Policy policy_;
  engine::Budget& budget_;
};

}  // namespace rtcheck::audit
