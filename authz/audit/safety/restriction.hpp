#pragma once

#include "authz/audit/queries/selection.hpp"

namespace rtcheck::audit {

/// The roles that are trusted not to grow, or not to shrink.
class Restriction {
 public:
  /// Interns the selections' owners in `pool`.
  Restriction(std::vector<Selection> selections, engine::ValuePool& pool);

  /// For an unbound owner: whether the role is trusted for every owner.
  [[nodiscard]] bool has(Role role, const engine::ValuePool& pool) const;

  /// A condition on the statement's owner that holds if that owner's role is trusted. It is an
  /// empty disjunction, and so false, if no owner's is.
  [[nodiscard]] policy::Formula test_of_owner(const policy::Statement& statement,
                                              const engine::ValuePool& pool) const;

 private:
  std::vector<Selection> selections_;
  std::vector<Value> owners_;
};

}  // namespace rtcheck::audit
