#pragma once

#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// Adds the statements that other issuers have signed to a copy of a policy. Its cost follows the
/// new statements and the policy's role names and different rules, but not its size.
class Extension {
 public:
  enum class Naming : std::uint8_t {
    by_policy,
    /// For an issuer who checks its own statements without a policy: the first owner that is not a
    /// key is taken for its name, and any role name may be undefined.
    by_issuer,
  };

  /// The policy must be frozen, and outlive this.
  Extension(const Policy& base, Naming naming, Diagnostics& diagnostics);

  /// The principal that a key is, or the name that the policy binds it to.
  Value issuer(std::string_view thumbprint);
  engine::ValuePool& pool() { return policy_.pool; }
  [[nodiscard]] const Sources& sources() const { return *policy_.sources; }
  [[nodiscard]] StatementId next_id() const {
    return id_at<StatementId>(index_of(policy_.statements.next_credential_statement()) +
                              statements_.size());
  }

  /// Reads statements that must all have the issuer as their owner.
  void read(File file, Value issuer);

  /// Only if there has been no error. It may add some.
  [[nodiscard]] std::pair<Policy, CompiledPolicy> finish(const CompiledPolicy& base) &&;

 private:
  void read_items(FileId file, const std::function<void(Statement)>& take);
  void check_owner(const Statement& statement, Value issuer);
  void check_exclusions(const std::set<Value>& excluded);
  void merge_parameters(std::size_t first_new, std::span<Statement> statements);
  ParameterId credential_parameter(Parameter parameter);

  const Policy& base_;
  Policy policy_;
  Naming naming_;
  Diagnostics& diagnostics_;
  std::vector<Statement> statements_;
};

}  // namespace rtcheck::policy
