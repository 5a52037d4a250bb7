#pragma once

#include <vector>

#include "engine/derivation/derivation.hpp"
#include "engine/program/program.hpp"

namespace rtcheck::engine::ground {

/// A step in the log, as opposed to one of a finished derivation.
enum class LogId : std::uint32_t {};

/// Every ground instance that a search has concluded, each after its premises.
class StepLog {
 public:
  explicit StepLog(const Program& program) : program_(&program) {}

  /// That the edge's set holds the member. An inclusion has a premise.
  LogId add(const Edge& edge, NameId member, LogId premise) {
    return entries_.add({.clause = {.origin = edge.origin, .names = {edge.set.name, edge.part.name}},
                         .relation = edge.set.relation,
                         .included = edge.part.relation,
                         .member = member,
                         .premise = premise});
  }
  /// The premises are ids in this log, as small integers.
  LogId add(const Clause& clause, Values head, Values variables, Values premises);

  /// A column of what a step concludes.
  [[nodiscard]] Value head(LogId id, std::size_t column) const {
    const Entry& entry = entries_[id];
    if (!entry.is_short()) {
      return values_[entry.values + column];
    }
    return column < 2 ? Value::string(column == 0 ? entry.clause.names[0] : entry.member)
                      : Value::absent();
  }

  /// The steps that this one rests on, with itself first. The result lasts until the next call.
  const Derivation& derivation_of(LogId goal);
  void clear() {
    entries_.clear();
    values_.clear();
  }

 private:
  /// Most edges are in no proof, so they are written out only for a derivation.
  struct Entry {
    /// Without a rule in the short form for an edge.
    Clause clause;
    // For an edge.
    RelationId relation{};
    RelationId included{};
    NameId member{};
    LogId premise = none<LogId>;
    // Otherwise: where the head, the variables and the premises follow each other.
    std::uint32_t values = 0;
    std::uint32_t premise_count = 0;

    [[nodiscard]] bool is_short() const { return clause.rule == nullptr; }
  };

  void write_edge(const Entry& entry);
  void write_instance(const Entry& entry);
  void need(LogId premise);

  const Program* program_;
  IdVector<LogId, Entry> entries_;
  std::vector<Value> values_;
  Derivation derivation_;
  /// Where each entry is in the derivation; `none` if no step so far needs it.
  IdVector<LogId, StepId> places_;
};

}  // namespace rtcheck::engine::ground
