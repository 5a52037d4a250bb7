#include "engine/ground/step_log.hpp"

namespace rtcheck::engine::ground {

LogId StepLog::add(const Clause& clause, Values head, Values variables, Values premises) {
  const auto begin = static_cast<std::uint32_t>(values_.size());
  for (const Values part : {head, variables, premises}) {
    for (const Value value : part) {
      values_.push_back(value);
    }
  }
  return entries_.add({.clause = clause,
                       .values = begin,
                       .premise_count = static_cast<std::uint32_t>(premises.size())});
}

// Going back through the log meets a step only after all that need it. Until the end, the
// derivation's premises are ids in the log.
const Derivation& StepLog::derivation_of(LogId goal) {
  derivation_.steps.clear();
  derivation_.values.clear();
  derivation_.premises.clear();
  places_.clear();
  places_.resize(index_of(goal) + 1, none<StepId>);
  places_[goal] = StepId{};
  for (std::size_t i = places_.size(); i-- > 0;) {
    if (const auto id = static_cast<LogId>(i); places_[id] != none<StepId>) {
      places_[id] = derivation_.steps.next_id();
      entries_[id].is_short() ? write_edge(entries_[id]) : write_instance(entries_[id]);
    }
  }
  for (StepId& premise : derivation_.premises[derivation_.premises.since(0)]) {
    premise = places_[static_cast<LogId>(premise)];
  }
  return derivation_;
}

void StepLog::need(LogId premise) {
  places_[premise] = StepId{};
  derivation_.premises.push(static_cast<StepId>(premise));
}

void StepLog::write_edge(const Entry& entry) {
  const auto [owner, other] = entry.clause.names;
  const Clause clause = program_->clause_of({.set = {.name = owner, .relation = entry.relation},
                                             .part = {.name = other, .relation = entry.included},
                                             .origin = entry.clause.origin});
  Arena<Value>& values = derivation_.values;
  const std::size_t begin = values.size();
  const std::size_t first_premise = derivation_.premises.size();
  values.push(Value::string(owner));
  values.push(Value::string(entry.member));
  for (std::size_t column = 2; column < clause.rule->head.size(); ++column) {
    values.push(Value::absent());
  }
  const Slice head = values.since(begin);
  const bool is_inclusion = entry.premise != none<LogId>;
  if (is_inclusion) {
    need(entry.premise);
  }
  derivation_.steps.add({.clause = clause,
                         .variables = {.begin = head.begin + 1, .size = is_inclusion ? 1U : 0U},
                         .head = head,
                         .premises = derivation_.premises.since(first_premise)});
}

void StepLog::write_instance(const Entry& entry) {
  const Rule& rule = *entry.clause.rule;
  const auto columns = static_cast<std::uint32_t>(rule.head.size());
  const auto variables = static_cast<std::uint32_t>(rule.variables.size());
  const Values values = Values(values_).subspan(entry.values);
  const std::uint32_t begin = derivation_.values.add(values.first(columns + variables)).begin;
  const std::size_t first_premise = derivation_.premises.size();
  for (const Value premise :
       values.subspan(columns + variables, entry.premise_count) | std::views::reverse) {
    need(static_cast<LogId>(premise.as_small()));
  }
  derivation_.steps.add({.clause = entry.clause,
                         .variables = {.begin = begin + columns, .size = variables},
                         .head = {.begin = begin, .size = columns},
                         .premises = derivation_.premises.since(first_premise)});
}

}  // namespace rtcheck::engine::ground
