#pragma once

#include "authz/audit/questions/example.hpp"
#include "authz/audit/safety/futures.hpp"

namespace rtcheck::audit {

/// Looks for the statements that others would have to add or drop to change the answer to one
/// request. Whatever it gives has been tried on the edited policy.
class EditSearch {
 public:
  /// The example asks the question. It is wanted to be permitted if `grants`, and else not.
  EditSearch(Futures& futures, const Futures::Extremes& extremes, const Survey& bounds,
             const policy::Statement& question, Example& example, bool grants)
      : futures_(futures),
        extremes_(extremes),
        bounds_(bounds),
        question_(question),
        example_(example),
        grants_(grants) {}

  /// The cone is that of the question in the extremes. Without exclusion this always finds some.
  /// The example may get more parameters.
  std::optional<Edits> run(const policy::Cone& cone, const policy::StatementList& statements);

 private:
  enum class Attributes : std::uint8_t { as_proved, every_value };

  void borrow_from_proof(const Example& request, Attributes attributes, Edits& edits);
  void fill_ceilings(const policy::Cone& cone, Edits& edits);
  [[nodiscard]] std::vector<StatementId> droppable(const policy::Cone& cone,
                                                   const policy::StatementList& statements) const;
  bool succeeds(const Edits& edits);
  void minimize(Edits& edits);
  template <class Item>
  void thin_out(Edits& edits, const std::function<std::vector<Item>&(Edits&)>& items_of);

  Futures& futures_;
  const Futures::Extremes& extremes_;
  const Survey& bounds_;
  const policy::Statement& question_;
  Example& example_;
  bool grants_;
  /// The policy's statements that the proofs so far rest on.
  std::set<StatementId> needed_;
};

}  // namespace rtcheck::audit
