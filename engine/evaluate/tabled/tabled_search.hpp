#pragma once

#include <vector>

#include "engine/evaluate/rules/branch.hpp"
#include "engine/evaluate/rules/threshold_counter.hpp"
#include "engine/evaluate/tabled/tables.hpp"
#include "engine/evaluate/tabled/tracer.hpp"

namespace rtcheck::engine {

/// Goal-directed evaluation: a depth-first search that answers each call once, in a memo table. All
/// of its state is in vectors that it keeps between runs, and none is on the C++ stack.
class TabledSearch {
 public:
  explicit TabledSearch(Evaluation& evaluation) : evaluation_(evaluation), tables_(evaluation) {}

  /// Gives the answers to a goal. If its head has no columns, it stops at the first that is certain
  /// and ground. Otherwise the set is a finished upper bound.
  SetId run(const Clause& goal, const Plan& plan, Tracer* tracer);
  /// Gives the answers to a call, which has a constant or is unbound in each column. Like `run`, it
  /// stops at a certain answer that is all there can be.
  SetId answer(RelationId relation, Values call);
  /// Completes the table of a whole relation, and keeps the tables made since `clear`.
  void complete(RelationId relation);
  void clear();
  [[nodiscard]] const Tables& tables() const { return tables_; }

 private:
  enum class CounterId : std::uint32_t {};

  /// Where a branch is: in which table's clause, and before which literal of the plan.
  struct Place {
    TableId table;
    const Plan* plan;
    std::uint32_t step;
  };
  /// A suspended branch. With a callee, it waits at an atom for that table's answers.
  struct Task {
    Place place;
    Progress progress;
    Slice variables;
    TableId callee = none<TableId>;
    AnswerId last_read = none<AnswerId>;
    TaskId next_waiting = none<TaskId>;
    CounterId counter = none<CounterId>;
  };
  /// A table whose clauses are being tried. Entries of `running_` and `woken_` below its two floors
  /// belong to its callers.
  struct Producer {
    TableId table;
    Candidates clauses;
    std::size_t running_floor;
    std::size_t resumed_floor;
  };

  void work(TableId stops_at);
  void produce(TableId table);
  bool start_next_clause(Producer& producer);
  void finish_producer();

  void advance(Place place);
  void call(Place place, const Literal& atom);
  void deliver(TableId table, Branch& finished);

  void put_aside(Place place, const Branch& branch, TableId callee);
  void put_aside_forks(Place place);
  void resume(TaskId id);
  void read_next_answer(TaskId id, const Literal& atom);
  void restore(const Task& task);
  void finish_task();

  Evaluation& evaluation_;
  Tables tables_;
  Tracer* tracer_ = nullptr;
  Branch branch_;
  Branches forks_;
  std::vector<Value> arguments_;
  const Plan no_literals_{};

  std::vector<Producer> producers_;
  IdVector<TaskId, Task> tasks_;
  Arena<Value> saved_variables_;
  std::vector<TaskId> running_;
  std::vector<TaskId> woken_;
  IdVector<CounterId, ThresholdCounter> counters_;
};

}  // namespace rtcheck::engine
