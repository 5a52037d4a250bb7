#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <vector>

#include "engine/evaluate/rules/evaluation.hpp"
#include "engine/evaluate/tabled/trace.hpp"

namespace rtcheck::engine {

enum class TaskId : std::uint32_t {};

/// The memo table of one call.
struct Table {
  enum class State : std::uint8_t { fresh, open, complete };

  RelationId relation = none<RelationId>;
  /// For each column a constant, unbound or ignored.
  Slice call{};
  SetId answers = none<SetId>;
  /// The answers of the previous round, where a cycle runs through a negation.
  SetId previous = none<SetId>;
  /// The first of the tasks that wait for another answer.
  TaskId waiting_tasks = none<TaskId>;
  TableId next_in_bucket = none<TableId>;
  /// The table's position in the stack of open tables.
  std::uint32_t height = 0;
  State state = State::fresh;
  /// The call asks for no value, so one certain answer is all there is.
  bool is_yes_or_no = false;
  bool was_negated_while_open = false;
};

/// The tables of a search, and which of them are complete.
///
/// Tables that depend on each other complete together. Those groups are found while the search
/// runs, by Gabow's path-based algorithm; the oldest table of a group leads it.
class Tables {
 public:
  explicit Tables(Evaluation& evaluation) : evaluation_(&evaluation) {}

  /// Adds the table if the call is new.
  TableId find(RelationId relation, Values call);
  Table& operator[](TableId id) { return tables_[id]; }
  const Table& operator[](TableId id) const { return tables_[id]; }
  [[nodiscard]] Values call(TableId id) const { return calls_[tables_[id].call]; }
  [[nodiscard]] auto ids() const { return tables_.ids(); }

  /// Whether the table has all the answers that it will ever have.
  [[nodiscard]] bool is_final(TableId id) const {
    return tables_[id].state == Table::State::complete || is_answered_yes(id);
  }
  [[nodiscard]] bool is_answered_yes(TableId id) const {
    return tables_[id].is_yes_or_no &&
           evaluation_->answers.certain_ground(tables_[id].answers) != none<AnswerId>;
  }

  void open(TableId id);
  /// Records that the newest group reads this open table, which merges it into the table's group.
  void depend_on(TableId id);
  [[nodiscard]] bool is_leader(TableId id) const { return leaders_.back() == tables_[id].height; }
  /// Ends the newest group, which has nothing left to run. If it negated one of its own tables
  /// and learned something about that table, its tables become fresh for another round: rounds
  /// that read negations from the previous bounds converge on the well-founded model.
  void close_group();

  void clear();

 private:
  Evaluation* evaluation_;
  IdVector<TableId, Table> tables_;
  Arena<Value> calls_;
  boost::unordered_flat_map<std::size_t, TableId> buckets_;
  std::vector<TableId> open_;
  std::vector<std::uint32_t> leaders_;  // The height of each group's leader.
};

}  // namespace rtcheck::engine
