#pragma once

#include "policy/compile/compiled_policy.hpp"
#include "policy/policy.hpp"

namespace rtcheck::policy {

/// Adds the statements that other issuers have signed to a copy of a policy. Its cost follows the
/// new statements and the policy's role names and different rules, but not its size.
class Extension {
 public:
  /// The policy must be frozen.
  Extension(Policy base, Diagnostics& diagnostics);

  /// The principal that a key is, or the name that the policy binds it to.
  Value issuer(std::string_view thumbprint);
  engine::ValuePool& pool() { return policy_.pool; }
  [[nodiscard]] const Sources& sources() const { return *policy_.sources; }
  [[nodiscard]] StatementId next_id() const {
    return id_at<StatementId>(index_of(policy_.statements.next_foreign()) + statements_.size());
  }

  /// Whether the first owner that is not a key is taken for the issuer's name. That suits only an
  /// issuer who checks its own statements.
  enum class Naming : std::uint8_t { by_policy, by_first_owner };
  /// Reads statements that must all have the issuer as their owner.
  void read(File file, Value issuer, Naming naming = Naming::by_policy);

  /// Whether an exclusion may depend on a name that nothing defines.
  enum class UndefinedNames : std::uint8_t { refused, allowed };
  /// Only if there has been no error. It may add some.
  [[nodiscard]] std::pair<Policy, CompiledPolicy> finish(const CompiledPolicy& base,
                                                         UndefinedNames undefined) &&;

 private:
  void read_items(FileId file, const std::function<void(Statement)>& take);
  void check_owner(const Statement& statement, Value issuer);
  void merge_parameters(std::size_t first_new, std::span<Statement> statements);
  ParameterId foreign_parameter(Parameter parameter);

  Policy policy_;
  Diagnostics& diagnostics_;
  std::vector<Statement> statements_;
};

}  // namespace rtcheck::policy
