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

/// One step of a role in a statement that is not plain.
struct Use {
  StatementId statement;
  const Formula* membership;
  std::size_t step;
  /// It stands under an odd number of `not` and `except`.
  bool is_excluded;
  /// It is the last step of a role in the statement's MemberSources.
  bool is_source;

  [[nodiscard]] bool is_last() const { return step + 1 == membership->path.size(); }
  /// The role that its statement defines, if the membership starts with that owner.
  [[nodiscard]] Role head(const Statement& written, Value start) const {
    return {
        .owner = is_owner_variable(membership->operands[1], written) ? start : written.owner.value,
        .name = written.role};
  }
};

enum class PathId : std::uint32_t {};

/// The uses whose paths have the same role names up to their step. Paths are kept from that step
/// backwards, which is how a search from a member comes to them.
struct Path {
  /// By the literal that they start with. A variable counts as unbound, and the start of a very
  /// long path as ignored.
  boost::unordered_flat_map<Value, std::vector<Use>> uses{};
  /// The paths with one more role name in front.
  std::map<Value, PathId> longer{};
  /// Whether a use here, or in a longer path, supplies.
  bool is_source = false;

  /// Visits the uses that fit if the path starts with that owner, each with the value that its own
  /// start then has. Either may be anyone.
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

/// That the statements of one role name read another.
struct NameLink {
  Value role;
  bool is_excluded = false;
  bool is_source = true;

  friend auto operator<=>(const NameLink&, const NameLink&) = default;
};

/// The statements of a policy, by the roles that they define and by those that they read. The plain
/// ones stay in the program's edges, so it costs only as much as the others are many.
class RoleIndex {
 public:
  using Statements = std::span<const StatementId>;

  /// The two must outlive it.
  RoleIndex(const Policy& checked, const CompiledPolicy& compiled);

  [[nodiscard]] const Policy& policy() const { return checked_; }
  [[nodiscard]] const engine::EdgeGraph& edges() const { return compiled_.program.edges(); }

  /// The role must have an owner. Nothing if no statement mentions its name.
  [[nodiscard]] std::optional<engine::Vertex> vertex_of(Role role) const;
  [[nodiscard]] Role role_at(engine::Vertex set) const {
    return {.owner = Value::string(set.name), .name = compiled_.roles->of(set.relation)->name};
  }
  /// The plain statements of a role that has an owner.
  [[nodiscard]] engine::Arcs parts_of(Role role) const;
  /// Whether a plain statement includes the role, which must have an owner.
  [[nodiscard]] bool is_included(Role role) const;
  /// Those who own a role of this name by a plain statement.
  [[nodiscard]] std::vector<Value> plain_owners(Value name) const;
  /// Likewise by any statement that names its owner, each once.
  [[nodiscard]] std::vector<Value> owners_of(Value name) const;

  /// The statements that are not plain and have exactly this owner, or a variable if it is unbound.
  [[nodiscard]] Statements written_for(Role role) const { return find(definitions_, role); }
  /// Visits those that may define the role, each with the owner that it then speaks for.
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
  /// False only if the statement has an owner variable, and its type or a test of it rules the
  /// owner out.
  static bool may_speak_for(const Statement& statement, Value owner, const engine::ValuePool& pool);

  /// The statements whose MemberSources names the member.
  [[nodiscard]] Statements naming(Value member) const { return find(by_member_, member); }
  /// By role name, those whose MemberSources is open, or has a name that is no literal.
  [[nodiscard]] const auto& unnamed() const { return unnamed_; }

  /// The path of one step with this name; `none` if nothing but plain statements reads it.
  [[nodiscard]] PathId path_to(Value name) const;
  [[nodiscard]] const Path& path(PathId id) const { return paths_[id]; }
  /// Visits each use of a role name.
  void for_each_use(Value name, const std::function<void(const Use&)>& visit) const;

  // Between role names, through plain statements too.
  [[nodiscard]] const std::set<NameLink>& read_by(Value name) const { return links(reads_, name); }
  [[nodiscard]] const std::set<NameLink>& readers_of(Value name) const {
    return links(readers_, name);
  }
  /// The names, and those that they read by links which `follows` accepts, and so on.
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
  /// It extends the policy's.
  const engine::ValuePool& pool;
  engine::Budget& budget;
  /// By ParameterId. Those that are unbound, or past its end, may have any value.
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
