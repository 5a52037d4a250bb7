#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"
#include "policy/analysis/alternatives.hpp"

namespace rtcheck::audit {
namespace {

/// Goes from the last statement to the first, and relies on none that it has reported. So all that
/// it reports can be removed together.
class RedundancyCheck {
 public:
  explicit RedundancyCheck(LintContext& context)
      : context_(context),
        index_(context.audited.index()),
        satisfier_(context.policy(), context.audited.budget()),
        is_gone_(context.policy().statements.size(), 0) {}

  void check(StatementId id) {
    const policy::StatementList& statements = context_.policy().statements;
    is_gone_[id] = 1;
    std::optional<StatementId> reason;
    if (const std::optional<policy::PlainStatement> plain = statements.plain(id)) {
      reason = other_path(*plain, id);
    }
    const Role head = head_of(id, statements);
    const std::size_t rivals = index_.written_for(head).size();
    if (!reason &&
        (rivals > 1 || (rivals == 1 && (statements.is_plain(id) || reads_own_name(head) ||
                                        has_plain_statements(head))))) {
      reason = cover_of(id, head);
    }
    is_gone_[id] = reason ? 1 : 0;
    if (reason) {
      context_.report(Rule::redundant_statement, context_.span_of(id),
                      reason == id ? "this statement needs what it gives"
                                   : fmt::format("this statement adds nothing to the one at {}",
                                                 context_.place_of(*reason)),
                      "remove it, or check that it says what was meant");
    }
  }

 private:
  [[nodiscard]] bool reads_own_name(Role head) const {
    return index_.read_by(head.name).contains({.role = head.name});
  }
  [[nodiscard]] bool has_plain_statements(Role head) const {
    return head.owner.is_string() && index_.parts_of(head).size() > 0;
  }

  /// If other statements cover all the alternatives of this one, the statement that covers the
  /// last.
  std::optional<StatementId> cover_of(StatementId id, Role head) {
    const policy::Policy& checked = context_.policy();
    const policy::AlternativeSet& others =
        alternatives_.try_emplace(head, index_.written_for(head), checked).first->second;
    std::optional<StatementId> reason;
    policy::Statement scratch;
    const policy::Statement& statement = checked.statements.get(id, scratch);
    for (const policy::Alternative& choice : alternatives_of(statement, checked)) {
      reason = others.find_wider(choice, satisfier_,
                                 [&](StatementId other) { return is_gone_[other] == 0; });
      for (const policy::Formula* part : std::views::values(choice.parts)) {
        if (const auto plain = reason ? std::nullopt : plain_form(statement, *part)) {
          reason = other_path(*plain, id);
        }
      }
      if (!reason) {
        break;
      }
    }
    return reason;
  }

  /// Looks for a path of other plain statements from the body up to the head, and returns the one
  /// that defines the head.
  std::optional<StatementId> other_path(const policy::PlainStatement& statement, StatementId id) {
    const Role head{.owner = statement.owner, .name = statement.role};
    const Role body{.owner = statement.principal, .name = statement.body_role};
    if (head == body) {
      return id;
    }
    const engine::Arcs parts = index_.parts_of(head);
    const bool includes_roles = parts.to_sets().size() > 0;
    reached_.assign(1, body.name.is_unbound() ? engine::Vertex{.name = body.owner.name()}
                                              : index_.vertex_of(body).value_or(engine::Vertex{}));
    const bool is_alone = context_.policy().statements.is_plain(id) && parts.size() == 1;
    boost::unordered_flat_set<engine::Vertex> seen;
    for (std::size_t next = 0; next < reached_.size() && !is_alone; ++next) {
      if (const engine::Arc* last = first_left(parts.to(reached_[next]))) {
        return static_cast<StatementId>(last->origin);
      }
      engine::Arcs above =
          includes_roles ? index_.edges().inner_sets_with(reached_[next]) : engine::Arcs();
      while (const engine::Arc* set = above.next()) {
        context_.audited.budget().spend(1);
        if (is_left(*set) && seen.insert(set->end()).second) {
          reached_.push_back(set->end());
        }
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_left(const engine::Arc& arc) const {
    return is_gone_[static_cast<StatementId>(arc.origin)] == 0;
  }

  [[nodiscard]] const engine::Arc* first_left(engine::Arcs arcs) const {
    const engine::Arc* arc = arcs.next();
    while (arc != nullptr && !is_left(*arc)) {
      arc = arcs.next();
    }
    return arc;
  }

  LintContext& context_;
  const policy::RoleIndex& index_;
  policy::Satisfier satisfier_;
  engine::IdVector<StatementId, std::uint8_t> is_gone_;
  std::map<Role, policy::AlternativeSet> alternatives_;
  std::vector<engine::Vertex> reached_;
};

}  // namespace

void find_redundant_statements(LintContext& context) {
  RedundancyCheck redundancy(context);
  for (const StatementId id : context.policy().statements.ids() | std::views::reverse) {
    redundancy.check(id);
  }
}

}  // namespace rtcheck::audit
