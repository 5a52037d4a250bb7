#pragma once

#include <array>
#include <memory>

#include "engine/constraints/context.hpp"
#include "engine/evaluate/ground/builtins.hpp"
#include "engine/evaluate/ground/code_cache.hpp"
#include "engine/evaluate/ground/edge_search.hpp"
#include "engine/evaluate/ground/tables.hpp"

namespace rtcheck::engine::ground {

/// With neither a proof nor a refutation, the query is left to the general search.
struct Result {
  /// In the machine's log.
  LogId proof = none<LogId>;
  bool is_refuted = false;
};

/// Ground evaluation: goal-directed search for as long as every value is a constant, which is
/// enough for nearly all requests. The machine runs specialised code, memoises each call, and
/// allocates nothing once it is warm. It leaves undecided whatever needs constraints, a bound,
/// large arithmetic or a cycle through negation. Past a fixed depth it throws Interrupted, as it
/// does when the budget ends.
class Machine {
 public:
  Machine(const Program& program, Context& context) : program_(program), context_(context) {}

  /// Whether the relation has a tuple with these first two columns.
  Result solve(RelationId relation, Value first, Value second, Values parameters);
  /// The goal's head has no columns.
  Result solve(const Clause& goal, Values parameters);

  [[nodiscard]] const StepLog& log() const { return log_; }

 private:
  static constexpr std::size_t max_registers = 4096;

  struct Release {
    void operator()(Value* registers) const {
      std::allocator<Value>().deallocate(registers, max_registers);
    }
  };
  /// The registers that no caller is using.
  struct Stack {
    Value* top;
  };
  /// A clause that is running.
  struct Frame {
    /// The arrays that terms index, by Term::Kind.
    std::array<const Value*, 4> sources;
    Value* registers;
    const Clause& clause;
    const Code& code;
    TableId table;

    Value operator[](Term term) const {
      return sources[static_cast<std::size_t>(term.kind)][term.index];
    }
    [[nodiscard]] bool bind(const Binding& binding, Value value) const;
  };

  Stack begin(Values parameters);
  [[nodiscard]] Result result() const;
  Value* take(Stack& stack, std::size_t count) const;
  Values arguments_of(const Call& call, const Frame& frame, Stack& stack) const;

  // Calls. A result of true means that the table needs nothing more.
  TableId settle(const Call& call, Values arguments, Stack stack);
  void finish_cycle(TableId table, const Call& call, Values arguments, Stack stack);
  TableId visit(const Call& call, Values arguments, Stack stack);
  bool fill(TableId table, Callee& callee, Values arguments, Stack stack);
  bool fill_by_keys(TableId table, Callee& callee, Values arguments, Stack stack);
  bool fill_by_extensions(TableId table, Callee& callee, Values arguments, Stack stack);
  bool fill_by_included_rules(TableId table, Callee& callee, Values arguments, Stack stack);
  bool fill_by_second(TableId table, Callee& callee, Values arguments, Stack stack);
  bool fill_by_all(TableId table, Callee& callee, Values arguments, Stack stack);
  bool start_if_admitted(TableId table, const Clause& clause, Callee& callee, Values arguments,
                         Stack stack);
  bool start(TableId table, const Clause& clause, const Code& code, Values arguments, Stack stack);
  bool deliver(TableId table, LogId step);

  // Instructions.
  bool run(const Frame& frame, const Instruction* next, Stack stack);
  LogId reach(RelationId relation, Value owner, Value member);
  Truth ask(const Frame& frame, const Instruction& atom, Stack stack);
  bool read_all(const Frame& frame, const Instruction& atom, Stack stack);
  bool read_names(const Frame& frame, const Instruction& atom, Stack stack);
  Truth count(const Frame& frame, const Instruction& threshold, Stack stack);
  bool prefers_reversed(const Frame& frame, const Call& forward, const Call& reversed);
  bool conclude(const Frame& frame);

  void lower_coverage(Coverage coverage) { coverage_ = std::max(coverage_, coverage); }

  const Program& program_;
  Context& context_;
  CodeCache code_cache_{program_};
  StepLog log_;
  EdgeSearch edge_search_{program_, log_, context_.budget};
  Tables tables_{log_};
  Arena<LogId> listed_;

  Values parameters_;
  /// Not cleared: each register is written before it is read, and a machine for one request uses
  /// few.
  std::unique_ptr<Value, Release> registers_{std::allocator<Value>().allocate(max_registers)};
  /// The worst coverage among all that the newest open table has read so far.
  Coverage coverage_ = Coverage::whole;
  std::uint32_t round_ = 0;
  /// Whether, in this round, a table got an answer after a reader had finished with it.
  bool missed_answer_ = false;
  /// The answer to the query, which has no table.
  LogId proof_ = none<LogId>;
};

}  // namespace rtcheck::engine::ground
