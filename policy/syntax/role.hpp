#pragma once

#include "policy/syntax/statement_list.hpp"

namespace rtcheck::policy {

/// The role of one owner. An unbound owner stands for anyone.
struct Role {
  Value owner;
  Value name;

  friend auto operator<=>(const Role&, const Role&) = default;
  friend std::size_t hash_value(Role role) {
    return engine::mix_hash(hash_value(role.name) << 28U, hash_value(role.owner));
  }
};

/// The role that a statement defines.
inline Role head_of(StatementId id, const StatementList& statements) {
  if (const std::optional<PlainStatement> plain = statements.plain(id)) {
    return {.owner = plain->owner, .name = plain->role};
  }
  return {.owner = statements.general(id).owner.value, .name = statements.general(id).role};
}

/// Whether the expression is the variable that stands for the statement's owner.
inline bool is_owner_variable(const Expression& expression, const Statement& statement) {
  return expression.kind == Expression::Kind::variable &&
         expression.variable == statement.owner.variable;
}

/// The owner of a membership's first step, when its statement defines a role of `owner`.
inline Value first_owner(const Formula& membership, const Statement& statement, Value owner) {
  const Expression& start = membership.operands[1];
  return is_owner_variable(start, statement) ? owner : start.value;
}

}  // namespace rtcheck::policy
