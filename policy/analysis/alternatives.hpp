#pragma once

#include <map>

#include "policy/analysis/satisfier.hpp"

namespace rtcheck::policy {

/// One way to satisfy a statement: its head and one conjunction from its body. A statement is the
/// union of its alternatives.
struct Alternative {
  const Statement* statement;
  const Policy* policy;
  std::string head;
  /// The conjuncts, keyed by their normal text.
  std::map<std::string, const Formula*> parts;

  /// Equal only for alternatives that mean the same.
  [[nodiscard]] std::string key() const;
  [[nodiscard]] Statement as_statement() const;
};

/// Splits the body at each disjunction over members, except where that would give too many
/// combinations.
std::vector<Alternative> alternatives_of(const Statement& statement, const Policy& policy);

/// The alternatives of some non-plain statements, indexed for subsumption queries.
class AlternativeSet {
 public:
  AlternativeSet(std::span<const StatementId> statements, const Policy& policy);

  /// Finds a statement, among those that `may_serve` accepts, that provably grants all that
  /// `narrow` does, whatever members the roles have. `narrow` may come from another policy;
  /// `satisfier` must be for the policy of `narrow`.
  std::optional<StatementId> find_wider(const Alternative& narrow, Satisfier& satisfier,
                                        const std::function<bool(StatementId)>& may_serve) const;
  /// Finds an alternative that would subsume `narrow` if some of its exclusions were removed, and
  /// returns those exclusions. Each is a statement with the same head, whose body is what is
  /// excluded. None has open MemberSources.
  std::optional<std::vector<Statement>> bans_on(const Alternative& narrow,
                                                Satisfier& satisfier) const;

 private:
  using Entry = std::pair<StatementId, Alternative>;

  /// Calls `serves` on the alternatives that may subsume `narrow`, until it returns true.
  bool any_candidate(const Alternative& narrow,
                     const std::function<bool(const Entry&)>& serves) const;

  /// Keyed by the rarest conjunct that any subsumed alternative must also have, or by "" if there
  /// is none.
  std::multimap<std::string, Entry> by_part_;
  std::multimap<std::string, StatementId> by_key_;
};

}  // namespace rtcheck::policy
