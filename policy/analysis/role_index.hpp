#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <set>
#include <span>

#include <boost/container/small_vector.hpp>
#include <functional>
#include "engine/base/budget.hpp"
#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"
#include "policy/syntax/role.hpp"

namespace rtcheck::policy {

/// One use of a role name in a non-plain statement: a step in the path of a membership formula.
struct Use {
  StatementId statement;
  const Formula* membership;
  std::size_t step;
  /// The use is under an odd number of `not` and `except`.
  bool is_excluded;
  /// The use is the last step of a role in the statement's MemberSources.
  bool is_source;

  [[nodiscard]] bool is_last() const { return step + 1 == membership->path.size(); }
  /// The role that the statement defines when the membership's first owner is `start`.
  [[nodiscard]] Role head(const Statement& written, Value start) const {
    return {
        .owner = is_owner_variable(membership->operands[1], written) ? start : written.owner.value,
        .name = written.role};
  }
};

enum class PathId : std::uint32_t {};

/// A trie node for the uses whose paths have the same role names up to their step. The trie runs
/// from that step backwards, which is the order in which a search from a member meets the names.
struct Path {
  /// Keyed by the path's first owner: a literal, unbound for a variable, or ignored if the path is
  /// too long to be indexed in full.
  boost::unordered_flat_map<Value, std::vector<Use>> uses{};
  /// The paths with one more role name in front.
  std::map<Value, PathId> longer{};
  /// Whether a use here, or in a longer path, is a member source.
  bool is_source = false;

  /// Visits the uses that match if the path starts at `owner`, each with the value that the use's
  /// first owner then has. Either may be unbound, meaning anyone.
  void for_each_use_from(Value owner, const auto& visit) const {
    const auto offer = [&](Value start, const std::vector<Use>& fitting) {
      for (const Use& use : fitting) {
        visit(use, start.is_ignored() ? Value::unbound() : owner);
      }
    };
    if (owner.is_unbound()) {
      std::ranges::for_each(uses, [&](const auto& entry) { offer(entry.first, entry.second); });
      return;
    }
    for (const Value start : {owner, Value::unbound(), Value::ignored()}) {
      if (const auto found = uses.find(start); found != uses.end()) {
        offer(start, found->second);
      }
    }
  }
};

/// An edge between role names: the statements of one name read the other.
struct NameLink {
  Value role;
  bool is_excluded = false;
  bool is_source = true;

  friend auto operator<=>(const NameLink&, const NameLink&) = default;
};

/// Indexes a policy's statements by the roles that they define and by the roles that they read.
/// Plain statements stay in the program's edges, so the cost depends only on the non-plain ones.
class RoleIndex {
 public:
  using Statements = std::span<const StatementId>;

  /// Both arguments must outlive the index.
  RoleIndex(const Policy& checked, const CompiledPolicy& compiled);

  [[nodiscard]] const Policy& policy() const { return checked_; }
  [[nodiscard]] const engine::EdgeGraph& edges() const { return compiled_.program.edges(); }

  /// The role must have an owner. Nullopt if no statement mentions its name.
  [[nodiscard]] std::optional<engine::Vertex> vertex_of(Role role) const;
  [[nodiscard]] Role role_at(engine::Vertex set) const {
    return {.owner = Value::string(set.name), .name = compiled_.roles->of(set.relation)->name};
  }
  /// The plain statements of a role that has an owner.
  [[nodiscard]] engine::Arcs parts_of(Role role) const;
  /// Whether a plain statement includes the role, which must have an owner.
  [[nodiscard]] bool is_included(Role role) const;
  /// The owners for whom a plain statement defines a role of this name.
  [[nodiscard]] std::vector<Value> plain_owners(Value name) const;
  /// The owners for whom any statement with a literal owner defines such a role, each once.
  [[nodiscard]] std::vector<Value> owners_of(Value name) const;

  /// The non-plain statements with exactly this head. An unbound owner selects those with an owner
  /// variable.
  [[nodiscard]] Statements written_for(Role role) const { return find(definitions_, role); }
  /// Visits the non-plain statements that may define the role, each with the owner whose role it
  /// then defines.
  void for_each_definition(Role role, const engine::ValuePool& pool, const auto& visit) const {
    const auto offer = [&](Statements ids) {
      for (const StatementId id : ids) {
        const Statement& statement = checked_.statements.general(id);
        if (may_speak_for(statement, role.owner, pool)) {
          visit(id, statement,
                statement.owner.value.is_string() ? statement.owner.value : role.owner);
        }
      }
    };
    if (role.owner.is_unbound()) {
      offer(find(by_name_, role.name));
    } else {
      offer(written_for(role));
      offer(written_for({.owner = Value::unbound(), .name = role.name}));
    }
  }
  /// Whether any statement may define the role, which must have an owner.
  [[nodiscard]] bool is_defined(Role role, const engine::ValuePool& pool) const;
  /// Whether the statement may define a role of `owner`. False only if it has an owner variable
  /// whose type, or a test of which, rules that owner out.
  static bool may_speak_for(const Statement& statement, Value owner, const engine::ValuePool& pool);

  /// The statements whose MemberSources names the member.
  [[nodiscard]] Statements naming(Value member) const { return find(by_member_, member); }
  /// By role name, the statements whose MemberSources is open or has a name that is not a literal.
  [[nodiscard]] const auto& unnamed() const { return unnamed_; }

  /// The path of one step with this name; `none` if nothing but plain statements reads it.
  [[nodiscard]] PathId path_to(Value name) const;
  [[nodiscard]] const Path& path(PathId id) const { return paths_[id]; }
  /// Visits each use of a role name.
  void for_each_use(Value name, const std::function<void(const Use&)>& visit) const;

  // The dependency graph of role names, including plain statements.
  [[nodiscard]] const std::set<NameLink>& read_by(Value name) const { return links(reads_, name); }
  [[nodiscard]] const std::set<NameLink>& readers_of(Value name) const {
    return links(readers_, name);
  }
  /// `names` and all that they read, transitively, over the links that `follows` accepts.
  [[nodiscard]] std::set<Value> names_below(std::vector<Value> names,
                                            bool (*follows)(const NameLink&)) const;

  /// Visits the plain statements of a role: the owner, and the name or the role that is included.
  void for_each_part(Role role, const auto& visit) const {
    for (const Value owner :
         role.owner.is_unbound() ? plain_owners(role.name) : std::vector{role.owner}) {
      engine::Arcs parts = parts_of({.owner = owner, .name = role.name});
      while (const engine::Arc* part = parts.next()) {
        visit(owner, part->end());
      }
    }
  }

 private:
  template <class Key>
  using Lists = boost::unordered_flat_map<Key, boost::container::small_vector<StatementId, 2>>;
  using Links = std::map<Value, std::set<NameLink>>;

  template <class Key>
  static Statements find(const Lists<Key>& lists, Key key) {
    const auto found = lists.find(key);
    return found == lists.end() ? Statements()
                                : Statements(found->second.data(), found->second.size());
  }
  static const std::set<NameLink>& links(const Links& all, Value name);

  void add(StatementId id, const Statement& statement);
  void add_use(const Use& use);
  void add_link(Value reader, NameLink link);

  const Policy& checked_;
  const CompiledPolicy& compiled_;
  Lists<Role> definitions_;
  Lists<Value> by_name_;
  Lists<Value> by_member_;
  std::map<Value, std::vector<StatementId>> unnamed_;
  /// The first is the empty path.
  IdVector<PathId, Path> paths_{1};
  Links reads_;
  Links readers_;
};

/// What a search over roles works with.
struct RoleSearchContext {
  const RoleIndex& index;
  /// Extends the policy's pool.
  const engine::ValuePool& pool;
  engine::Budget& budget;
  /// Indexed by ParameterId. A parameter that is unbound, or past the end, may have any value.
  engine::Values parameters{};

  /// The value of a literal, a parameter or the owner's variable; unbound if it may be any.
  [[nodiscard]] Value value_of(const Expression& leaf, const Statement& statement,
                               Value owner) const;
  /// A list's items, or else the value itself.
  [[nodiscard]] engine::Values spread(const Value& value) const {
    return value.sort() == Sorts::list ? pool.items(value) : engine::Values(&value, 1);
  }
};

}  // namespace rtcheck::policy
