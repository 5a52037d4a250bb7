#include "authz/audit/safety/restriction.hpp"

namespace rtcheck::audit {

Restriction::Restriction(std::vector<Selection> selections, engine::ValuePool& pool)
    : selections_(std::move(selections)) {
  for (const Selection& selection : selections_) {
    owners_.push_back(pool.string(selection.owner));
  }
}

bool Restriction::has(Role role, const engine::ValuePool& pool) const {
  if (!role.owner.is_unbound()) {
    return any_has(selections_, pool.text(role.owner), pool.text(role.name));
  }
  return std::ranges::any_of(selections_, [&](const Selection& selection) {
    return selection.is_pattern && selection.owner == "*" &&
           selection.has_name(pool.text(role.name));
  });
}

policy::Formula Restriction::test_of_owner(const policy::Statement& statement,
                                           const engine::ValuePool& pool) const {
  using Kind = policy::Formula::Kind;
  policy::Formula test{.kind = Kind::any};
  for (std::size_t i = 0; i < selections_.size(); ++i) {
    if (selections_[i].has_name(pool.text(statement.role))) {
      test.parts.push_back({.kind = selections_[i].is_pattern ? Kind::like : Kind::comparison,
                            .operands = {statement.owner, policy::Expression::of(owners_[i])}});
    }
  }
  return test;
}

}  // namespace rtcheck::audit
