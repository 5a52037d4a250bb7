#pragma once

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <vector>

#include "engine/datalog/program.hpp"
#include "policy/syntax/statement_list.hpp"

namespace rtcheck::policy {

/// A role name is a relation over an owner, a member, and each attribute of that name.
struct RoleRelation {
  static constexpr std::size_t first_attribute = 2;

  Value name;
  engine::RelationId relation;
  std::vector<Value> attributes;  // Ascending.
  /// The query for a membership. Its first constant is the owner, and its second the member.
  engine::Rule goal{};

  /// The role must have the attribute.
  [[nodiscard]] std::size_t column_of(Value attribute) const {
    return first_attribute +
           static_cast<std::size_t>(std::ranges::lower_bound(attributes, attribute) -
                                    attributes.begin());
  }
};

/// The relations of all role names. When credentials add attributes to a name, it gets another
/// relation with more columns (a wider one). The narrower relation includes the wider through a
/// clause without an origin.
class RoleRelations {
 public:
  /// The relation must be wider than any other of its name.
  void add(RoleRelation role);

  /// The narrowest relation of the name, which has all the members. Null if no statement mentions
  /// the name.
  [[nodiscard]] const RoleRelation* find(Value name) const {
    const auto found = ids_.find(name);
    return found == ids_.end() ? nullptr : of(found->second);
  }
  /// The narrowest relation that has all of `columns`, which are arguments or attributes. Null if
  /// there is none.
  [[nodiscard]] const RoleRelation* find(Value name, const auto& columns) const {
    const RoleRelation* role = find(name);
    while (role != nullptr && !std::ranges::all_of(columns, [&](const auto& column) {
             return std::ranges::binary_search(role->attributes, column.name);
           })) {
      role = wider_than(*role);
    }
    return role;
  }
  /// Null if no statement mentions the name.
  [[nodiscard]] const RoleRelation* widest(Value name) const;
  [[nodiscard]] engine::RelationId relation_of(Value name) const { return ids_.at(name); }
  /// Null for a helper relation, which stands for a part of one statement.
  [[nodiscard]] const RoleRelation* of(engine::RelationId relation) const {
    return index_of(relation) < roles_.size() ? roles_[relation].get() : nullptr;
  }

 private:
  [[nodiscard]] const RoleRelation* wider_than(const RoleRelation& role) const;

  IdVector<engine::RelationId, std::shared_ptr<const RoleRelation>> roles_;
  boost::unordered_flat_map<Value, engine::RelationId> ids_;
  std::map<engine::RelationId, engine::RelationId> wider_;
};

/// A policy as a Datalog program, with links back to its source. A clause's origin is its
/// statement. A literal's label is the formula that it comes from, and a variable's label is the
/// statement's variable, or `attribute_label`.
struct CompiledPolicy {
  engine::Shared<RoleRelations> roles;
  engine::Program program;
  /// The size of the latest extension, as ProgramBuilder counts it.
  std::size_t extension_size = 0;
};

/// Marks a variable that holds a tested attribute and has its name.
inline constexpr engine::Label attribute_label{max_variables};

}  // namespace rtcheck::policy
