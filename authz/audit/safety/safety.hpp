#pragma once

#include "authz/audit/queries/example.hpp"
#include "authz/audit/queries/selection.hpp"

namespace rtcheck::audit {

/// The security analysis of Li, Mitchell and Winsborough, "Beyond proof-of-compliance". Any role
/// that is not trusted may get statements, or lose them.
struct SafetyQuestion {
  enum class Kind : std::uint8_t {
    /// Could the member `other` come to hold the role?
    gain,
    /// Could the member `other` fail to hold it, where they now do?
    loss,
    /// Could the role get a member outside the body `other`?
    excess,
    /// Could one principal hold both the role and the role `other`, possibly in separate requests?
    overlap,
  };

  Kind kind = Kind::gain;
  /// In policy syntax.
  std::string role{};
  std::string other{};
  std::vector<Selection> no_growth{};
  std::vector<Selection> no_shrinkage{};
  /// Fixed parameter values. The other parameters range over all values, and `now` over the present
  /// and the future.
  Parameters given{};
};

struct Edit {
  bool is_addition;
  /// Who could make the edit. Unset for a statement with an owner variable.
  std::optional<std::string> owner;
  /// An addition has no file.
  policy::Citation statement;
};

/// A role that the answer rests on.
struct Reliance {
  /// Unset means the role of any owner.
  std::optional<std::string> owner;
  std::string role;
  /// True if the answer depends on the role not growing; false if on its not shrinking.
  bool must_not_grow;
  bool is_trusted;

  friend auto operator<=>(const Reliance&, const Reliance&) = default;
};

struct Safety {
  enum class Finding : std::uint8_t { unknown, safe, unsafe };

  Finding finding = Finding::unknown;
  /// For `unsafe`: the request that goes wrong after the edits, or already if there are no edits.
  Example example{};
  /// For an overlap: the request for the other role.
  std::optional<Example> other_example{};
  bool member_is_representative = false;
  std::vector<Edit> edits{};
  std::vector<Reliance> reliances{};
  /// For `unknown`, for people to read.
  std::string doubt{};
  /// Set if the analysis was interrupted, or a query exceeded its share of the budget.
  Cause cause = Cause::none;
  std::vector<Diagnostic> warnings{};
};

/// For a policy without credentials. Throws InputError.
Safety analyze(const authz::Decider& decider, const SafetyQuestion& question,
               const engine::Allowance& allowance);

}  // namespace rtcheck::audit
