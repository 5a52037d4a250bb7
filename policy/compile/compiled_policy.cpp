#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

void RoleRelations::add(RoleRelation role) {
  const engine::RelationId relation = role.relation;
  if (const RoleRelation* narrower = widest(role.name); narrower != nullptr) {
    wider_[narrower->relation] = relation;
  } else {
    ids_[role.name] = relation;
  }
  roles_.resize(index_of(relation) + 1);
  roles_[relation] = std::make_shared<const RoleRelation>(std::move(role));
}

const RoleRelation* RoleRelations::wider_than(const RoleRelation& role) const {
  const auto found = wider_.find(role.relation);
  return found == wider_.end() ? nullptr : of(found->second);
}

const RoleRelation* RoleRelations::widest(Value name) const {
  const RoleRelation* role = find(name);
  while (role != nullptr && wider_than(*role) != nullptr) {
    role = wider_than(*role);
  }
  return role;
}

}  // namespace rtcheck::policy
