#pragma once

#include "authz/audit/queries/example.hpp"
#include "authz/audit/safety/reachable_policies.hpp"

namespace rtcheck::audit {

/// Looks for the statements that untrusted owners would have to add or drop to change the answers
/// to some requests. Every result is confirmed by deciding the requests on the edited policy.
class EditSearch {
 public:
  /// `examples` are requests for the `questions`, which share a role name. The goal is that each is
  /// permitted if `grants` is true, and that none is otherwise.
  EditSearch(ReachablePolicies& reachable, const ReachablePolicies::BoundingPolicy& bounding,
             const AuditedPolicy& bounds, std::span<const policy::Statement> questions,
             std::vector<Example>& examples, bool grants)
      : reachable_(reachable),
        bounding_(bounding),
        bounds_(bounds),
        questions_(questions),
        examples_(examples),
        grants_(grants) {}

  /// `cone` is that of the questions in the bounding policy. If there are no exclusions, the search
  /// always finds edits. It may add parameters to the examples.
  std::optional<Edits> run(const policy::Cone& cone, const policy::StatementList& statements);

 private:
  enum class Attributes : std::uint8_t { as_proved, every_value };

  void borrow_from_proof(const Example& request, Attributes attributes, Edits& edits);
  void fill_upper_roles(const policy::Cone& cone, const Request& request, Edits& edits);
  [[nodiscard]] std::vector<StatementId> droppable(const policy::Cone& cone,
                                                   const policy::StatementList& statements) const;
  bool succeeds(const Edits& edits);
  bool has_wanted_answer(const authz::Decider& edited, Example& example) const;
  void minimize(Edits& edits);
  template <class Item>
  void thin_out(Edits& edits, const std::function<std::vector<Item>&(Edits&)>& items_of);

  ReachablePolicies& reachable_;
  const ReachablePolicies::BoundingPolicy& bounding_;
  const AuditedPolicy& bounds_;
  std::span<const policy::Statement> questions_;
  std::vector<Example>& examples_;
  bool grants_;
  /// The policy's statements that the proofs so far rest on.
  std::set<StatementId> needed_;
};

}  // namespace rtcheck::audit
