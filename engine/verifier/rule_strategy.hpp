#pragma once

#include <optional>
#include <span>

#include "engine/evaluate/bottom_up/bottom_up.hpp"
#include "engine/evaluate/derivation/derivation_builder.hpp"
#include "engine/evaluate/rules/deepening.hpp"
#include "engine/evaluate/tabled/tabled_search.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine {

/// Verifies with the evaluations that decide requests, which take any program.
class RuleStrategy {
 public:
  explicit RuleStrategy(Evaluation& evaluation) : evaluation_(evaluation) {}

  /// Goal-directed, at ever deeper bounds.
  void search(const Goal& goal, Pass& pass, Findings& findings);
  /// Bottom-up, as in the papers.
  void derive(const Goal& goal, const Pass& pass, Findings& findings);

  /// Evaluates whole relations in one pass. The claims also cover whatever those relations read.
  Claims search_all(std::span<const RelationId> relations, const Pass& pass);
  Claims derive_all(std::span<const RelationId> relations, const Pass& pass);
  /// The bounds of whole relations after an interrupted `search_all`.
  [[nodiscard]] Claims partial_claims() const;

 private:
  void probe(const Goal& goal, Pass pass, Findings& findings);
  SetId search_once(const Goal& goal, const Pass& pass, Findings& findings);
  void reach(SetId set, std::optional<std::size_t> column, bool is_derived, Findings& findings);
  [[nodiscard]] Claim claim_of(RelationId relation, std::vector<Value> pattern, SetId set) const;
  [[nodiscard]] Claims table_claims() const;
  [[nodiscard]] Claims relation_claims(const BottomUp& bottom_up) const;

  Evaluation& evaluation_;
  TabledSearch search_{evaluation_};
  DerivationBuilder derivations_;
};

}  // namespace rtcheck::engine
