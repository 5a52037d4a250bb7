#pragma once

#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>

#include "engine/constraint/context.hpp"
#include "engine/ground/builtins.hpp"
#include "engine/ground/reach.hpp"
#include "engine/ground/tables.hpp"

namespace rtcheck::engine::ground {

struct Result {
  /// Set if the goal holds. It lasts until the next query.
  const Derivation* derivation = nullptr;
  bool is_refuted = false;
};

/// Goal-directed evaluation for as long as every value is a constant, which is how nearly all
/// requests go. It runs specialised code, answers each call once, and allocates nothing once it is
/// warm. It leaves a query unsettled where that takes constraints, a bound, large arithmetic, a
/// cycle through negation, or more than a fixed depth.
class Machine {
 public:
  Machine(const Program& program, Context& context) : program_(program), context_(context) {}

  /// The goal's head has no columns. `is_lasting` says that its rule outlives the machine.
  Result solve(const Clause& goal, bool is_lasting, Values parameters);

 private:
  static constexpr std::size_t most_registers = 4096;

  /// A clause that is running.
  struct Frame {
    /// By Term::Kind.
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
  class Scope;
  struct CodeKey {
    const Rule* rule;
    Columns known;
    friend bool operator==(const CodeKey&, const CodeKey&) = default;
    friend std::size_t hash_value(const CodeKey& key) {
      return std::hash<const Rule*>{}(key.rule) + key.known;
    }
  };

  const Code& code_for(const Rule& rule, Columns known);

  // Calls. Where the result is a bool, true means that the table needs nothing more.
  TableId settle(const Call& call, Values arguments);
  TableId visit(const Call& call, Values arguments);
  void fill(TableId table, const Call& call, Values arguments);
  void fill_pair(TableId table, const Call& call, Values arguments);
  void fill_reversed(TableId table, const Call& call, Values arguments);
  bool try_clause(TableId table, const Clause& clause, Columns known, Values arguments);
  bool start(TableId table, const Clause& clause, const Code& code, Values arguments);
  bool deliver(TableId table, LogId step);

  // Instructions.
  bool run(const Frame& frame, const Instruction* next);
  Truth ask(const Frame& frame, const Instruction& atom);
  bool read_all(const Frame& frame, const Instruction& atom);
  bool read_names(const Frame& frame, const Instruction& atom);
  Truth count(const Frame& frame, const Instruction& threshold);
  bool prefers_reversed(const Frame& frame, const Call& forward, const Call& reversed);
  bool conclude(const Frame& frame);

  void lower_coverage(Coverage coverage) { coverage_ = std::max(coverage_, coverage); }

  const Program& program_;
  Context& context_;
  boost::unordered_flat_map<CodeKey, std::unique_ptr<const Code>> codes_;
  StepLog log_{program_};
  Reach reach_{program_, log_, context_.budget};
  Tables tables_{log_};
  std::vector<LogId> listed_;

  Values parameters_;
  std::unique_ptr<std::array<Value, most_registers>> registers_ =
      std::make_unique<std::array<Value, most_registers>>();
  std::size_t registers_used_ = 0;
  std::size_t depth_ = 0;
  /// Of what the newest open table has read so far.
  Coverage coverage_ = Coverage::whole;
  std::uint32_t round_ = 0;
  /// In this round, an answer came too late for a reader.
  bool missed_answer_ = false;
  LogId proof_ = none<LogId>;
};

}  // namespace rtcheck::engine::ground
