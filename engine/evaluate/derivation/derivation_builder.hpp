#pragma once

#include <algorithm>
#include <vector>

#include "engine/evaluate/derivation/derivation.hpp"
#include "engine/evaluate/rules/evaluation.hpp"

namespace rtcheck::engine {

/// Builds a ground derivation by working back from an answer through its provenance, choosing a
/// value wherever one was open.
class DerivationBuilder {
 public:
  /// The answer must be certain, and hold the ground tuple. The result lasts until the next call.
  const Derivation& build(Evaluation& evaluation, AnswerId goal, Values tuple = {});

 private:
  /// A ground tuple that some step needs from an answer.
  struct Demand {
    AnswerId answer;
    Slice tuple;
    /// The slot in Derivation::premises for the id of the step that derives the tuple.
    Slice slot;
  };

  [[nodiscard]] auto by_answer() const {
    return [this](const Demand& a, const Demand& b) {
      return a.answer != b.answer
                 ? a.answer < b.answer
                 : std::ranges::lexicographical_compare(tuples_[a.tuple], tuples_[b.tuple]);
    };
  }
  void add_step(Evaluation& evaluation, const Demand& demand);
  void restate_loop(Evaluation& evaluation, Step& step);

  Derivation derivation_;
  std::vector<Demand> demands_;  // A heap, latest answer first.
  Arena<Value> tuples_;
};

}  // namespace rtcheck::engine
