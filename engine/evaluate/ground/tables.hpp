#pragma once

#include <algorithm>

#include "engine/base/scratch_index.hpp"
#include "engine/evaluate/derivation/step_log.hpp"
#include "engine/evaluate/ground/code.hpp"

namespace rtcheck::engine::ground {

enum class TableId : std::uint32_t {};
enum class AnswerId : std::uint32_t {};

/// Whether a table has all its answers. Those that it has are certain in any case.
enum class Coverage : std::uint8_t {
  whole,
  /// The call read a table that was not finished, so another round may find more.
  provisional,
  /// Some clause needed more than ground values.
  partial,
};

/// The memo table of one call.
struct Table {
  const Call* call = nullptr;
  Slice arguments{};
  AnswerId first = none<AnswerId>;
  AnswerId last = none<AnswerId>;
  std::uint32_t size = 0;
  /// The last round of fixed-point iteration in which the call's clauses ran; zero if none.
  std::uint32_t round = 0;
  Coverage coverage = Coverage::provisional;
  bool is_open = false;
  /// A reader has come to the end of its answers, and would miss another.
  bool was_read = false;
  bool is_on_cycle = false;
};

struct Answer {
  LogId step{};
  TableId table{};
  AnswerId next = none<AnswerId>;
};

/// The memo tables of a ground evaluation: one for each distinct call, with its distinct answers.
class Tables {
 public:
  explicit Tables(const StepLog& log) : log_(&log) {}

  Table& operator[](TableId id) { return tables_[id]; }
  const Answer& operator[](AnswerId id) const { return answers_[id]; }

  /// Adds the table if the call is new.
  TableId find(const Call& call, Values arguments) {
    std::size_t hash = index_of(call.relation) << 40U;
    for (const Value argument : arguments) {
      hash = mix_hash(hash, hash_value(argument));
    }
    const TableId fresh = tables_.next_id();
    const TableId id = by_call_.find_or_add(hash, fresh, [&](TableId other) {
      return tables_[other].call->relation == call.relation &&
             std::ranges::equal(arguments, arguments_[tables_[other].arguments]);
    });
    if (id == fresh) {
      tables_.add({.call = &call, .arguments = arguments_.add(arguments)});
    }
    return id;
  }

  /// False if the table has an answer with the same results.
  bool add(TableId id, LogId step) {
    Table& table = tables_[id];
    const auto fresh = answers_.next_id();
    if (table.call->results.empty() ? table.size > 0 : find_or_add(id, step, fresh) != fresh) {
      return false;
    }
    answers_.add({.step = step, .table = id});
    (table.size++ == 0 ? table.first : answers_[table.last].next) = fresh;
    table.last = fresh;
    return true;
  }

  void clear() {
    tables_.clear();
    arguments_.clear();
    answers_.clear();
    by_call_.clear();
    by_results_.clear();
  }

 private:
  [[gnu::noinline]] AnswerId find_or_add(TableId id, LogId step, AnswerId fresh) {
    const std::vector<Binding>& results = tables_[id].call->results;
    std::size_t hash = index_of(id) << 40U;
    for (const Binding& result : results) {
      hash = mix_hash(hash, hash_value(log_->head((*log_)[step], result.column)));
    }
    return by_results_.find_or_add(hash, fresh, [&](AnswerId other) {
      return answers_[other].table == id &&
             std::ranges::all_of(results, [&](const Binding& result) {
               return log_->head((*log_)[answers_[other].step], result.column) ==
                      log_->head((*log_)[step], result.column);
             });
    });
  }

  const StepLog* log_;
  IdArena<TableId, Table> tables_;
  Arena<Value> arguments_;
  IdArena<AnswerId, Answer> answers_;
  ScratchIndex<TableId> by_call_;
  ScratchIndex<AnswerId> by_results_;
};

}  // namespace rtcheck::engine::ground
