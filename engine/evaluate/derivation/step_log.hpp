#pragma once

#include "engine/datalog/edges/edge.hpp"
#include "engine/evaluate/derivation/derivation.hpp"

namespace rtcheck::engine {

enum class LogId : std::uint32_t {};

/// Ground instances of clauses and edges, each after its premises. A search logs whatever it
/// concludes, so a goal rests on only some of them.
class StepLog {
 public:
  struct Entry {
    /// Null for an edge.
    const Rule* rule = nullptr;
    Origin origin{};
    RelationId relation{};
    /// The head, the variables, the premises and, for a repeated step, the count and the strides.
    /// An edge stores only two columns of its head, and has no variables.
    Slice values{};
    std::uint32_t premise_count = 0;
  };

  /// A premise is stored among the values as a small integer.
  static Value as_value(LogId id) { return Value::small(static_cast<std::int64_t>(id)); }
  static LogId as_id(Value premise) { return static_cast<LogId>(premise.as_small()); }

  /// Logs that an edge puts the member into the set. An inclusion needs a premise.
  LogId add_edge(Vertex set, Origin origin, NameId member, LogId premise = none<LogId>) {
    const auto begin = static_cast<std::uint32_t>(values_.size());
    Value* values = values_.extend(3);
    values[0] = Value::string(set.name);
    values[1] = Value::string(member);
    values[2] = as_value(premise);
    return entries_.add({.origin = origin,
                         .relation = set.relation,
                         .values = {.begin = begin, .size = 3},
                         .premise_count = premise == none<LogId> ? 0U : 1U});
  }
  /// Logs an instance of a clause, and returns space for its values, which the caller must fill.
  Value* add(const Clause& clause, std::uint32_t value_count, std::uint32_t premise_count) {
    entries_.add(
        {.rule = clause.rule,
         .origin = clause.origin,
         .relation = clause.rule->relation,
         .values = {.begin = static_cast<std::uint32_t>(values_.size()), .size = value_count},
         .premise_count = premise_count});
    return values_.extend(value_count);
  }
  /// Appends the derivation's steps, with its goal last.
  void add(const Derivation& derivation);

  [[nodiscard]] LogId last() const { return static_cast<LogId>(entries_.size() - 1); }
  const Entry& operator[](LogId id) const { return entries_[id]; }

  [[nodiscard]] Value head(const Entry& entry, std::size_t column) const {
    return column < 2 || entry.rule != nullptr ? values_[entry.values][column] : Value::absent();
  }
  /// Not for an edge.
  [[nodiscard]] Values variables(const Entry& entry) const {
    return values_[entry.values].subspan(entry.rule->head.size(), entry.rule->variables.size());
  }
  /// In the order of the body.
  [[nodiscard]] Values premises(const Entry& entry) const {
    return values_[entry.values].subspan(first_premise(entry), entry.premise_count);
  }
  /// The count and then the strides, as in Step; empty unless the step is repeated. Not for an
  /// edge.
  [[nodiscard]] Values repetition(const Entry& entry) const {
    return values_[entry.values].subspan(first_premise(entry) + entry.premise_count);
  }

  void clear() {
    entries_.clear();
    values_.clear();
  }

 private:
  static std::size_t first_premise(const Entry& entry) {
    return entry.rule == nullptr ? 2 : entry.rule->head.size() + entry.rule->variables.size();
  }

  IdArena<LogId, Entry> entries_;
  Arena<Value> values_;
};

/// The derivation of a goal, as a step in a log. It is valid until the next query.
struct DerivationRef {
  const StepLog* log = nullptr;
  LogId goal = none<LogId>;

  explicit operator bool() const { return goal != none<LogId>; }
};

}  // namespace rtcheck::engine
