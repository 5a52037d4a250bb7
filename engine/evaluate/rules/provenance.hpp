#pragma once

#include <memory>

#include "engine/constraints/store.hpp"
#include "engine/datalog/rule.hpp"
#include "engine/evaluate/rules/answer_sets.hpp"

namespace rtcheck::engine {

enum class PremiseId : std::uint32_t {};

/// One use of an answer in a rule's body. Branches that share their beginning share its premises.
struct Premise {
  AnswerId answer;
  Slice columns;
  PremiseId previous;
};

/// How an answer was derived. Open values refer to `store`.
struct Reason {
  Clause clause{};
  Slice variables{};
  PremiseId last_premise = none<PremiseId>;
  std::shared_ptr<const Store> store{};
};

/// What it takes to turn a certain answer into a derivation.
struct Provenance {
  IdVector<AnswerId, Reason> reasons;
  IdVector<PremiseId, Premise> premises;
  Arena<Value> values;

  void clear() {
    reasons.clear();
    premises.clear();
    values.clear();
  }
};

}  // namespace rtcheck::engine
