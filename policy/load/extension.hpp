#pragma once

#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// Adds the statements of credentials to a copy of a policy. The cost depends on the new statements
/// and on the policy's role names and distinct rules, but not on its number of statements.
class Extension {
 public:
  enum class Naming : std::uint8_t {
    by_policy,
    /// For an issuer who checks its own statements without a policy: the first owner that is not a
    /// key is taken as the issuer's name, and any role name may be undefined.
    by_issuer,
  };

  /// The policy must be frozen, and outlive this.
  Extension(const Policy& base, Naming naming, Diagnostics& diagnostics);

  /// The principal for the key with this thumbprint, or the name that the policy binds the key to.
  Value issuer(std::string_view thumbprint);
  engine::ValuePool& pool() { return policy_.pool; }
  [[nodiscard]] const Sources& sources() const { return *policy_.sources; }
  [[nodiscard]] StatementId next_id() const {
    return id_at<StatementId>(index_of(policy_.statements.next_credential_statement()) +
                              statements_.size());
  }

  /// Reads statements that must all have the issuer as their owner.
  void read(File file, Value issuer);

  /// Call only if no error has been reported so far. May itself report errors.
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
