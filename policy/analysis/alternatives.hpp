#pragma once

#include <map>

#include "policy/analysis/satisfier.hpp"

namespace rtcheck::policy {

/// One way to satisfy a statement. A statement means what its alternatives do together.
struct Alternative {
  const Statement* statement;
  const Policy* policy;
  std::string head;
  /// What must all hold, by normal text.
  std::map<std::string, const Formula*> parts;

  /// Equal only for alternatives that mean the same.
  [[nodiscard]] std::string key() const;
  [[nodiscard]] Statement as_statement() const;
};

/// Splits the choices between members, as far as that does not multiply them much.
std::vector<Alternative> alternatives_of(const Statement& statement, const Policy& policy);

/// The alternatives of some statements that are not plain.
class AlternativeSet {
 public:
  AlternativeSet(std::span<const StatementId> statements, const Policy& policy);

  /// A statement that is proved, whatever the roles hold, to give all that `narrow` does. That may
  /// be of another policy, for which the satisfier is.
  std::optional<StatementId> find_wider(const Alternative& narrow, Satisfier& satisfier,
                                        const std::function<bool(StatementId)>& may_serve) const;
  /// The exclusions but for which one of them would be wider, each as a statement with that head
  /// whose body is what it excludes. None has an open MemberSources.
  std::optional<std::vector<Statement>> bans_on(const Alternative& narrow,
                                                Satisfier& satisfier) const;

 private:
  using Entry = std::pair<StatementId, Alternative>;

  /// Tries those that may be wider, until one serves.
  bool any_candidate(const Alternative& narrow,
                     const std::function<bool(const Entry&)>& serves) const;

  /// By the rarest part that a narrower one must have too; empty if there is none.
  std::multimap<std::string, Entry> by_part_;
  std::multimap<std::string, StatementId> by_key_;
};

}  // namespace rtcheck::policy
