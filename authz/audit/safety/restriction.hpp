#pragma once

#include "authz/audit/queries/selection.hpp"

namespace rtcheck::audit {

/// The roles that are trusted not to grow, or not to shrink.
class Restriction {
 public:
  /// The pool gets the owners.
  Restriction(std::vector<Selection> selections, engine::ValuePool& pool);

  /// For a role of anyone: whether it has that of every owner.
  [[nodiscard]] bool has(Role role, const engine::ValuePool& pool) const;

  /// The condition that it has the role of the statement's owner variable. It is a choice between
  /// nothing if there is no such owner.
  [[nodiscard]] policy::Formula test_of_owner(const policy::Statement& statement,
                                              const engine::ValuePool& pool) const;

 private:
  std::vector<Selection> selections_;
  std::vector<Value> owners_;
};

}  // namespace rtcheck::audit
