#include "engine/evaluate/derivation/step_log.hpp"

#include <algorithm>

namespace rtcheck::engine {

void StepLog::add(const Derivation& derivation) {
  const std::size_t last_id = entries_.size() + derivation.steps.size() - 1;
  std::vector<Value> values;
  for (const Step& step : derivation.steps | std::views::reverse) {
    const auto append = [&](Slice slice) {
      std::ranges::copy(derivation.values[slice], std::back_inserter(values));
    };
    values.clear();
    append(step.head);
    append(step.variables);
    for (const StepId premise : derivation.premises[step.premises] | std::views::reverse) {
      values.push_back(as_value(id_at<LogId>(last_id - index_of(premise))));
    }
    if (step.count != Value::small(1)) {
      values.push_back(step.count);
      append(step.strides);
    }
    if (step.clause.is_edge()) {
      add_edge({.name = values[0].name(), .relation = step.clause.rule->relation},
               step.clause.origin, values[1].name(),
               step.premises.size > 0 ? as_id(values.back()) : none<LogId>);
    } else {
      std::ranges::copy(
          values, add(step.clause, static_cast<std::uint32_t>(values.size()), step.premises.size));
    }
  }
}

}  // namespace rtcheck::engine
