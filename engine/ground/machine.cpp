#include "engine/ground/machine.hpp"

namespace rtcheck::engine::ground {
namespace {

using Op = Instruction::Op;

/// It bounds the C++ stack, to about 50 KB.
constexpr std::size_t deepest = 256;
constexpr std::size_t most_rounds = 8;
/// A recursion that makes more integers may never end, and the general search can accelerate it.
constexpr std::size_t most_integer_answers_on_cycle = 256;
/// The guess for a listing that has to evaluate rules or inclusions.
constexpr std::size_t many_answers = 1024;

/// By the index of a wildcard.
constexpr std::array wildcards{Value::ignored(), Value::unbound()};

[[noreturn]] void abandon() { throw Interrupted(Interruption::budget); }

Value premise_for(LogId step) { return Value::small(static_cast<std::int64_t>(step)); }

/// Whether a call leaves room for the absent columns of an edge.
bool admits_edges(Values arguments) {
  return std::ranges::all_of(arguments.subspan(2), [](Value value) {
    return !value.is_constant() || value == Value::absent();
  });
}

}  // namespace

/// Borrows registers, and a level of depth.
class Machine::Scope {
 public:
  Scope(Machine& machine, std::size_t count)
      : machine_(machine), values_(machine.registers_->data() + machine.registers_used_, count) {
    machine.registers_used_ += count;
    if (++machine.depth_ > deepest || machine.registers_used_ > most_registers) [[unlikely]] {
      abandon();
    }
  }
  /// They get the values of the terms.
  Scope(Machine& machine, const Frame& frame, std::span<const Term> terms)
      : Scope(machine, terms.size()) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      values_[i] = frame[terms[i]];
    }
  }
  Scope(const Scope&) = delete;
  Scope(Scope&&) = delete;
  Scope& operator=(const Scope&) = delete;
  Scope& operator=(Scope&&) = delete;
  ~Scope() {
    machine_.registers_used_ -= values_.size();
    --machine_.depth_;
  }

  [[nodiscard]] std::span<Value> values() const { return values_; }

 private:
  Machine& machine_;
  std::span<Value> values_;
};

bool Machine::Frame::bind(const Binding& binding, Value value) const {
  if (binding.assigns) {
    registers[binding.term.index] = value;
  }
  return binding.assigns || (*this)[binding.term] == value;
}

Result Machine::solve(const Clause& goal, bool is_lasting, Values parameters) {
  log_.clear();
  reach_.clear();
  tables_.clear();
  parameters_ = parameters;
  registers_used_ = depth_ = 0;
  coverage_ = Coverage::whole;
  round_ = 1;
  missed_answer_ = false;
  proof_ = none<LogId>;
  if (is_lasting) {
    start(none<TableId>, goal, code_for(*goal.rule, 0), {});
  } else {
    start(none<TableId>, goal, specialise(program_, *goal.rule, 0), {});
  }
  if (proof_ != none<LogId>) {
    return {.derivation = &log_.derivation_of(proof_)};
  }
  return {.is_refuted = coverage_ == Coverage::whole};
}

const Code& Machine::code_for(const Rule& rule, Columns known) {
  const CodeKey key{.rule = &rule, .known = known};
  if (const auto found = codes_.find(key); found != codes_.end()) [[likely]] {
    return *found->second;
  }
  return *(codes_[key] = std::make_unique<const Code>(specialise(program_, rule, known)));
}

/// Like `visit`. But no table below is open, so rounds until none misses an answer finish it.
TableId Machine::settle(const Call& call, Values arguments) {
  const Coverage outer = std::exchange(coverage_, Coverage::whole);
  const TableId table = visit(call, arguments);
  if (coverage_ == Coverage::provisional && call.is_below) [[unlikely]] {
    const bool had_missed = missed_answer_;
    for (std::size_t rounds = 0;
         coverage_ == Coverage::provisional && std::exchange(missed_answer_, false); ++rounds) {
      if (rounds == most_rounds) {
        abandon();
      }
      ++round_;
      coverage_ = Coverage::whole;
      visit(call, arguments);
    }
    missed_answer_ = had_missed;
    if (coverage_ == Coverage::provisional) {
      tables_[table].coverage = coverage_ = Coverage::whole;
    }
  }
  lower_coverage(outer);
  return table;
}

TableId Machine::visit(const Call& call, Values arguments) {
  context_.budget.spend(2);
  const TableId id = tables_.find(call, arguments);
  if (Table& table = tables_[id]; table.is_open) {
    table.is_on_cycle = true;
  } else if (table.coverage == Coverage::provisional && table.round != round_) {
    table.is_open = true;
    table.round = round_;
    const Coverage outer = std::exchange(coverage_, Coverage::whole);
    fill(id, call, arguments);
    Table& filled = tables_[id];
    filled.is_open = false;
    filled.coverage = filled.is_satisfied() ? Coverage::whole : coverage_;
    // Those who read it while it was open must learn that it will never be whole.
    missed_answer_ |= filled.is_on_cycle && filled.coverage == Coverage::partial;
    coverage_ = outer;
  }
  lower_coverage(tables_[id].coverage);
  return id;
}

void Machine::fill(TableId table, const Call& call, Values arguments) {
  const Columns known = call.known & first_two_columns;
  if (known == first_two_columns) {
    fill_pair(table, call, arguments);
  } else if (known == 2 && is_reversible(program_, call.relation)) {
    fill_reversed(table, call, arguments);
  } else {
    for (const Clause clause : program_.candidates(call.relation, arguments)) {
      if (try_clause(table, clause, call.known, arguments)) {
        return;
      }
    }
  }
}

/// For a call that knows its first two columns.
void Machine::fill_pair(TableId table, const Call& call, Values arguments) {
  const bool reads_edges = program_.edges().may_have_edges(call.relation) &&
                           arguments[0].is_string() && arguments[1].is_string() &&
                           admits_edges(arguments);
  const Vertex set{.name = reads_edges ? arguments[0].name() : none<NameId>,
                   .relation = call.relation};
  if (const LogId step = reads_edges ? reach_.prove(set, arguments[1].name()) : none<LogId>;
      step != none<LogId> && deliver(table, step)) {
    return;
  }
  const ClauseIndex& clauses = program_.clauses();
  for (ClauseRange range : clauses.candidates(call.relation, arguments[0], arguments[1])) {
    while (!range.empty()) {
      if (try_clause(table, clauses[range.take_first()], call.known, arguments)) {
        return;
      }
    }
  }
  if (reads_edges && program_.may_relay(set)) {
    Arcs included = program_.edges().parts_of(set).to_sets();
    context_.budget.spend(included.size());
    while (const Arc* arc = included.next()) {
      if (program_.may_lead_to_clauses(arc->end()) &&
          try_clause(table,
                     program_.clause_of({.set = set, .part = arc->end(), .origin = arc->origin}),
                     call.known, arguments)) {
        return;
      }
    }
  }
}

void Machine::fill_reversed(TableId table, const Call& call, Values arguments) {
  if (arguments[1].is_string() && admits_edges(arguments)) {
    listed_.clear();
    reach_.list(call.relation, arguments[1].name(), listed_);
    if (std::ranges::any_of(listed_, [&](LogId step) { return deliver(table, step); })) {
      return;
    }
  }
  for (const ClauseId id : program_.clauses().with_second(call.relation, arguments[1])) {
    if (try_clause(table, program_.clauses()[id], call.known, arguments)) {
      return;
    }
  }
}

bool Machine::try_clause(TableId table, const Clause& clause, Columns known, Values arguments) {
  return start(table, clause, code_for(*clause.rule, known), arguments);
}

bool Machine::start(TableId table, const Clause& clause, const Code& code, Values arguments) {
  context_.budget.spend(1 + (code.instructions.size() / 4));
  for (const ParameterId id : code.parameters) {
    if (!parameters_[index_of(id)].is_constant()) {
      lower_coverage(Coverage::partial);
      return false;
    }
  }
  const Scope scope(*this, code.register_count());
  const std::array of_edge{Value::string(clause.names[0]), Value::string(clause.names[1]),
                           Value::absent()};
  const Frame frame{.sources = {scope.values().data(),
                                clause.is_edge() ? of_edge.data() : clause.constants,
                                parameters_.data(), wildcards.data()},
                    .registers = scope.values().data(),
                    .clause = clause,
                    .code = code,
                    .table = table};
  for (const Binding& binding : code.head) {
    if (!frame.bind(binding, arguments[binding.column])) {
      return false;
    }
  }
  return run(frame, code.instructions.data());
}

bool Machine::deliver(TableId table, LogId step) {
  if (table == none<TableId>) {
    proof_ = step;
    return true;
  }
  const bool is_new = tables_.add(table, step);
  const Table& grown = tables_[table];
  missed_answer_ |= is_new && grown.was_read;
  if (grown.is_on_cycle && grown.size > most_integer_answers_on_cycle &&
      std::ranges::any_of(grown.call->results, [&](const Binding& result) {
        return log_.head(step, result.column).is_integer();
      })) {
    abandon();
  }
  return grown.is_satisfied();
}

bool Machine::run(const Frame& frame, const Instruction* next) {
  for (;;) {
    const Instruction& now = *next++;
    const Value left = frame[now.left];
    const Value right = frame[now.right];
    Truth truth = Truth::yes;
    switch (now.op) {
      case Op::add: truth = add(left, right, frame.registers[now.target]); break;
      case Op::subtract: truth = subtract(left, right, frame.registers[now.target]); break;
      case Op::multiply: truth = multiply(left, right, frame.registers[now.target]); break;
      case Op::divide:
        truth = divide(left, right, frame[now.lowest_remainder], frame.registers[now.target]);
        break;
      case Op::copy: frame.registers[now.target] = left; break;
      case Op::equal: truth = truth_of(left == right); break;
      case Op::not_equal: truth = truth_of(left != right); break;
      case Op::less: truth = precedes(left, right, false, context_.pool); break;
      case Op::at_most: truth = precedes(left, right, true, context_.pool); break;
      case Op::like:
      case Op::contains: truth = matches(*now.literal, left, right, context_); break;
      case Op::has_sort:
        truth = truth_of((left.sort() & now.literal->sorts) != Sorts::nothing);
        break;
      case Op::read:
        if (const Call& call = frame.code.calls[now.call]; !call.results.empty()) {
          return call.access == Call::Access::names ? read_names(frame, now) : read_all(frame, now);
        }
        [[fallthrough]];
      case Op::exclude: truth = ask(frame, now); break;
      case Op::count: truth = count(frame, now); break;
      case Op::choose:
        if (const Instruction* other = &frame.code.instructions[now.target];
            prefers_reversed(frame, frame.code.calls[next->call], frame.code.calls[other->call])) {
          next = other;
        }
        break;
      case Op::conclude: return conclude(frame);
      case Op::give_up: truth = Truth::needs_general_search;
    }
    if (truth != Truth::yes) {
      lower_coverage(truth == Truth::no ? Coverage::whole : Coverage::partial);
      return false;
    }
  }
}

/// For an atom whose answer is yes or no.
Truth Machine::ask(const Frame& frame, const Instruction& atom) {
  const Call& call = frame.code.calls[atom.call];
  LogId step = none<LogId>;
  if (call.access == Call::Access::reach) {
    const Value owner = frame[call.arguments[0]];
    const Value member = frame[call.arguments[1]];
    if (owner.is_string() && member.is_string()) {
      step = reach_.prove({.name = owner.name(), .relation = call.relation}, member.name());
    }
  } else {
    const Scope arguments(*this, frame, call.arguments);
    Table& table = tables_[settle(call, arguments.values())];
    table.was_read = true;
    if (table.size > 0) {
      step = tables_[table.first].step;
    } else if (atom.op == Op::exclude && table.coverage != Coverage::whole) {
      return Truth::needs_general_search;
    }
  }
  if (atom.op == Op::read) {
    frame.registers[atom.target] = premise_for(step);
  }
  return truth_of((step != none<LogId>) == (atom.op == Op::read));
}

/// Runs the rest of the clause for each answer, including those that this adds.
bool Machine::read_all(const Frame& frame, const Instruction& atom) {
  const Call& call = frame.code.calls[atom.call];
  const Scope arguments(*this, frame, call.arguments);
  const TableId table = settle(call, arguments.values());
  for (AnswerId id = tables_[table].first; id != none<AnswerId>; id = tables_[id].next) {
    context_.budget.spend(1 + (frame.code.instructions.size() / 4));
    const LogId step = tables_[id].step;
    frame.registers[atom.target] = premise_for(step);
    if (std::ranges::all_of(call.results,
                            [&](const Binding& result) {
                              return frame.bind(result, log_.head(step, result.column));
                            }) &&
        run(frame, &atom + 1)) {
      return true;
    }
  }
  tables_[table].was_read = true;
  return false;
}

bool Machine::read_names(const Frame& frame, const Instruction& atom) {
  const Call& call = frame.code.calls[atom.call];
  const Value owner = frame[call.arguments[0]];
  if (!owner.is_string()) {
    return false;
  }
  const Scope level(*this, 0);
  const Vertex set{.name = owner.name(), .relation = call.relation};
  for (Arcs names = program_.edges().parts_of(set); const Arc* arc = names.next();) {
    context_.budget.spend(1 + (frame.code.instructions.size() / 4));
    frame.registers[call.results[0].term.index] = Value::string(arc->name);
    frame.registers[atom.target] = premise_for(
        log_.add({.set = set, .part = arc->end(), .origin = arc->origin}, arc->name, none<LogId>));
    if (run(frame, &atom + 1)) {
      return true;
    }
  }
  return false;
}

Truth Machine::count(const Frame& frame, const Instruction& threshold) {
  const Call& call = frame.code.calls[threshold.call];
  const Scope arguments(*this, frame, call.arguments);
  Table& table = tables_[settle(call, arguments.values())];
  table.was_read = true;
  context_.budget.spend(table.size);
  const std::uint32_t needed = threshold.literal->threshold;
  std::uint32_t found = 0;
  for (AnswerId id = table.first; id != none<AnswerId> && found < needed; id = tables_[id].next) {
    if (log_.head(tables_[id].step, 0).is_string()) {
      frame.registers[threshold.target + found++] = premise_for(tables_[id].step);
    }
  }
  return truth_of(found == needed);
}

bool Machine::prefers_reversed(const Frame& frame, const Call& forward, const Call& reversed) {
  const Value owner = frame[forward.arguments[0]];
  const Value member = frame[reversed.arguments[1]];
  if (!owner.is_string() || !member.is_string()) {
    return false;
  }
  const ClauseIndex& clauses = program_.clauses();
  const Arcs parts = program_.edges().parts_of({.name = owner.name(), .relation = forward.relation});
  std::size_t cost = parts.size() + (parts.to_sets().size() > 0 ? many_answers : 0);
  for (const ClauseRange range : clauses.candidates(forward.relation, owner, Value::unbound())) {
    cost += range.size() + (range.empty() || clauses.has_only_pairs(forward.relation) ? 0 : many_answers);
  }
  return cost > 2 && clauses.with_second(reversed.relation, member).size() +
                             reach_.cost_of_listing(reversed.relation, member.name(), cost) <
                         cost;
}

bool Machine::conclude(const Frame& frame) {
  const Code& code = frame.code;
  context_.budget.spend(1 + (code.register_count() / 4));
  const Scope head(*this, frame, frame.clause.rule->head);
  const Values registers(frame.registers, code.register_count());
  return deliver(frame.table,
                 log_.add(frame.clause, head.values(), registers.first(code.variable_count),
                          registers.subspan(code.first_premise())));
}

}  // namespace rtcheck::engine::ground
