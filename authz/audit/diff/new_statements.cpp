#include "authz/audit/diff/new_statements.hpp"

#include <unordered_set>

#include "policy/analysis/alternatives.hpp"
#include "policy/analysis/normal_text.hpp"

namespace rtcheck::audit {
namespace {

class StatementMatcher {
 public:
  StatementMatcher(const AuditedPolicy& own, const AuditedPolicy& other)
      : own_(own), other_(other), satisfier_(own.policy(), own.budget()) {
    other.policy().statements.for_each_general(
        [&](StatementId /*unused*/, const policy::Statement& statement) {
          their_texts_.insert(normal_text(statement, other.policy()));
        });
  }

  NewStatements run() && {
    const policy::StatementList& statements = own_.policy().statements;
    for (const StatementId id : statements.ids()) {
      const std::optional<policy::PlainStatement> plain = statements.plain(id);
      if (plain ? follows_on(*plain) || they_have(*plain)
                : their_texts_.contains(normal_text(statements.general(id), own_.policy()))) {
        continue;
      }
      found_.ids.push_back(id);
      policy::Statement scratch;
      for (const policy::Alternative& choice :
           alternatives_of(statements.get(id, scratch), own_.policy())) {
        match(choice);
      }
    }
    return std::move(found_);
  }

 private:
  /// The same name in the other policy's pool, or `Value::ignored()` if that policy lacks it.
  [[nodiscard]] Value theirs(Value name) const {
    return name.is_unbound()
               ? name
               : other_.policy().pool.find_string(own_.text(name)).value_or(Value::ignored());
  }

  /// Whether the statement directly follows the last match in the other policy. This saves most
  /// searches.
  bool follows_on(const policy::PlainStatement& statement) {
    const policy::StatementList& statements = other_.policy().statements;
    const auto next = next_ < statements.size()
                          ? statements.plain(engine::id_at<StatementId>(next_++))
                          : std::nullopt;
    const auto is_same = [&](Value mine, Value other) {
      return mine.is_unbound() || other.is_unbound() ? mine == other
                                                     : own_.text(mine) == other_.text(other);
    };
    return next && is_same(statement.owner, next->owner) && is_same(statement.role, next->role) &&
           is_same(statement.principal, next->principal) &&
           is_same(statement.body_role, next->body_role);
  }

  bool they_have(const policy::PlainStatement& statement) {
    const policy::RoleIndex& index = other_.index();
    const Role head{.owner = theirs(statement.owner), .name = theirs(statement.role)};
    const Role body{.owner = theirs(statement.principal), .name = theirs(statement.body_role)};
    if (head.owner.is_ignored() || body.owner.is_ignored()) {
      return false;
    }
    const std::optional<engine::Vertex> part =
        body.name.is_unbound() ? engine::Vertex{.name = body.owner.name()} : index.vertex_of(body);
    const engine::Arc* edge = part ? index.parts_of(head).to(*part).next() : nullptr;
    if (edge != nullptr) {
      next_ = engine::index_of(edge->origin) + 1;
    }
    return edge != nullptr;
  }

  /// Whether the other policy has a plain statement with the same head, whose body is one of the
  /// alternative's conjuncts.
  bool is_plainly_matched(const policy::Alternative& choice) {
    const policy::Statement& statement = *choice.statement;
    return std::ranges::any_of(std::views::values(choice.parts), [&](const policy::Formula* part) {
      const std::optional<policy::PlainStatement> plain = policy::plain_form(statement, *part);
      return plain && they_have(*plain);
    });
  }

  void match(const policy::Alternative& choice) {
    if (is_plainly_matched(choice)) {
      return;
    }
    const Role role{.owner = theirs(choice.statement->owner.value),
                    .name = theirs(choice.statement->role)};
    const policy::AlternativeSet& offer =
        offers_.try_emplace(role, other_.index().written_for(role), other_.policy()).first->second;
    if (offer.find_wider(choice, satisfier_, [](StatementId) { return true; })) {
      return;
    }
    // With a named owner, the alternative's own members are few enough to examine directly.
    if (auto bans = role.owner.is_unbound() ? offer.bans_on(choice, satisfier_) : std::nullopt) {
      std::ranges::move(*bans, std::back_inserter(found_.bans));
    } else {
      found_.unmatched.push_back(choice.as_statement());
    }
  }

  const AuditedPolicy& own_;
  const AuditedPolicy& other_;
  policy::Satisfier satisfier_;
  std::unordered_set<std::string> their_texts_;
  std::map<Role, policy::AlternativeSet> offers_;
  std::size_t next_ = 0;
  NewStatements found_;
};

}  // namespace

NewStatements new_statements(const AuditedPolicy& own, const AuditedPolicy& other) {
  return StatementMatcher(own, other).run();
}

}  // namespace rtcheck::audit
