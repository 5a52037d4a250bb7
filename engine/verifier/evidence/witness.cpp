#include "engine/verifier/evidence/witness.hpp"

namespace rtcheck::engine {

Witness witness_of(const Derivation& derivation, const ValuePool& pool) {
  Witness witness;
  for (std::size_t index = derivation.steps.size(); index-- > 0;) {
    const Step& step = derivation.steps[id_at<StepId>(index)];
    const Values variables = derivation.values[step.variables];
    WitnessStep witness_step{.clause = step.clause,
                             .variables = {variables.begin(), variables.end()}};
    if (step.count == Value::small(1)) {
      witness.push_back(std::move(witness_step));
      continue;
    }
    Point& strides = witness_step.strides.emplace_back();
    for (const Value stride : derivation.values[step.strides]) {
      strides.push_back(pool.number(stride));
    }
    witness.push_back({.body = {std::move(witness_step)}, .count = pool.number(step.count)});
  }
  return witness;
}

}  // namespace rtcheck::engine
