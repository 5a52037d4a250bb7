#include "engine/evaluate/ground/machine.hpp"

namespace rtcheck::engine::ground {
namespace {

using Op = Instruction::Op;

/// Each level of the C++ stack takes at least this many registers, so they bound its depth.
constexpr std::size_t registers_of_level = 12;
constexpr std::size_t max_rounds = 8;
/// A recursion that makes more integers may never end, and the general search can accelerate it.
constexpr std::size_t max_integer_answers_on_cycle = 256;
/// The estimated size of a listing that has to evaluate rules or inclusions.
constexpr std::size_t many_answers = 1024;
constexpr std::size_t few_answers = 2;

/// By the index of a wildcard.
constexpr std::array wildcards{Value::ignored(), Value::unbound()};

[[noreturn]] void abandon() { throw Interrupted(Interruption::budget); }

/// Whether a call leaves room for the absent columns of an edge.
bool admits_edges(Values arguments) {
  return std::ranges::all_of(arguments.subspan(2), [](Value value) {
    return !value.is_constant() || value == Value::absent();
  });
}

}  // namespace

inline bool Machine::Frame::bind(const Binding& binding, Value value) const {
  if (binding.assigns) {
    registers[binding.term.index] = value;
  }
  return binding.assigns || (*this)[binding.term] == value;
}

inline Value* Machine::take(Stack& stack, std::size_t count) const {
  count += registers_of_level;
  if (std::cmp_greater(count, registers_.get() + max_registers - stack.top)) [[unlikely]] {
    abandon();
  }
  return std::exchange(stack.top, stack.top + count);
}

inline Values Machine::arguments_of(const Call& call, const Frame& frame, Stack& stack) const {
  Value* const values = take(stack, call.arguments.size());
  for (std::size_t i = 0; const Term term : call.arguments) {
    values[i++] = frame[term];
  }
  return {values, call.arguments.size()};
}

inline Machine::Stack Machine::begin(Values parameters) {
  log_.clear();
  edge_search_.clear();
  tables_.clear();
  parameters_ = parameters;
  coverage_ = Coverage::whole;
  round_ = 1;
  missed_answer_ = false;
  proof_ = none<LogId>;
  return {registers_.get()};
}

inline Result Machine::result() const {
  return {.proof = proof_, .is_refuted = proof_ == none<LogId> && coverage_ == Coverage::whole};
}

[[gnu::flatten]] Result Machine::solve(RelationId relation, Value first, Value second,
                                       Values parameters) {
  Stack stack = begin(parameters);
  const auto& [call, is_outermost] = code_cache_.entry_point_of(relation);
  if (call.access == Call::Access::reach) {
    proof_ = reach(relation, first, second);
    return result();
  }
  const std::span arguments(take(stack, call.arguments.size()), call.arguments.size());
  arguments[0] = first;
  arguments[1] = second;
  std::ranges::fill(arguments.subspan(2), Value::ignored());
  if (is_outermost) {
    fill(none<TableId>, code_cache_.callee_of(call), arguments, stack);
  } else if (const Table& table = tables_[settle(call, arguments, stack)]; table.size > 0) {
    proof_ = tables_[table.first].step;
  }
  return result();
}

Result Machine::solve(const Clause& goal, Values parameters) {
  start(none<TableId>, goal, specialise(program_, *goal.rule, 0), {}, begin(parameters));
  return result();
}

inline TableId Machine::settle(const Call& call, Values arguments, Stack stack) {
  const TableId table = visit(call, arguments, stack);
  if (tables_[table].coverage != Coverage::whole) [[unlikely]] {
    if (call.is_below) {
      finish_cycle(table, call, arguments, stack);
    }
    lower_coverage(tables_[table].coverage);
  }
  return table;
}

/// Iterates a cycle to its fixed point. No table that this one reads is open, so it is complete
/// after a round in which no reader missed an answer.
[[gnu::noinline]] void Machine::finish_cycle(TableId table, const Call& call, Values arguments,
                                             Stack stack) {
  const bool had_missed = missed_answer_;
  for (std::size_t rounds = 0; tables_[table].coverage == Coverage::provisional; ++rounds) {
    if (!std::exchange(missed_answer_, false)) {
      tables_[table].coverage = Coverage::whole;
    } else if (rounds == max_rounds) {
      abandon();
    } else {
      ++round_;
      visit(call, arguments, stack);
    }
  }
  missed_answer_ = had_missed;
}

[[gnu::flatten, gnu::noinline]] TableId Machine::visit(const Call& call, Values arguments,
                                                       Stack stack) {
  context_.budget.spend(2);
  const TableId id = tables_.find(call, arguments);
  if (Table& table = tables_[id]; table.is_open) {
    table.is_on_cycle = true;
  } else if (table.coverage == Coverage::provisional && table.round != round_) {
    table.is_open = true;
    table.round = round_;
    const Coverage outer = std::exchange(coverage_, Coverage::whole);
    const bool is_satisfied = fill(id, code_cache_.callee_of(call), arguments, stack);
    Table& filled = tables_[id];
    filled.is_open = false;
    filled.coverage = is_satisfied ? Coverage::whole : coverage_;
    // Calls that read the table while it was open must run again, to learn that it is partial.
    missed_answer_ |= filled.is_on_cycle && filled.coverage == Coverage::partial;
    coverage_ = outer;
  }
  return id;
}

inline bool Machine::fill(TableId table, Callee& callee, Values arguments, Stack stack) {
  if (callee.index != Callee::Index::both_columns) {
    return callee.index == Callee::Index::second_column
               ? fill_by_second(table, callee, arguments, stack)
               : fill_by_all(table, callee, arguments, stack);
  }
  if (callee.has_edges && admits_edges(arguments)) {
    const LogId step = reach(callee.relation, arguments[0], arguments[1]);
    if (step != none<LogId> && deliver(table, step)) {
      return true;
    }
  }
  if (callee.has_keyed_clauses && fill_by_keys(table, callee, arguments, stack)) {
    return true;
  }
  for (auto& [clause, code] : callee.open_clauses) {
    if (code == nullptr) [[unlikely]] {
      code = &code_cache_.code_for(callee, *clause.rule);
    }
    if (start(table, clause, *code, arguments, stack)) {
      return true;
    }
  }
  return (callee.is_extended && fill_by_extensions(table, callee, arguments, stack)) ||
         (callee.may_include_rules && fill_by_included_rules(table, callee, arguments, stack));
}

inline bool Machine::fill_by_keys(TableId table, Callee& callee, Values arguments, Stack stack) {
  const ClauseIndex& clauses = program_.first_layer();
  for (ClauseRange range : clauses.keyed(callee.relation, arguments[0], arguments[1])) {
    while (!range.empty()) {
      const Clause clause = clauses[range.take_first()];
      if (start(table, clause, code_cache_.code_for(callee, *clause.rule), arguments, stack)) {
        return true;
      }
    }
  }
  return false;
}

[[gnu::noinline]] bool Machine::fill_by_extensions(TableId table, Callee& callee, Values arguments,
                                                   Stack stack) {
  for (const ClauseIndex* layer : program_.layers().subspan(1)) {
    for (ClauseRange range : layer->candidates(callee.relation, arguments[0], arguments[1])) {
      while (!range.empty()) {
        if (start_if_admitted(table, (*layer)[range.take_first()], callee, arguments, stack)) {
          return true;
        }
      }
    }
  }
  return false;
}

/// Follows the set's inclusions that may lead to clauses, which the edge search does not see.
[[gnu::noinline]] bool Machine::fill_by_included_rules(TableId table, Callee& callee,
                                                       Values arguments, Stack stack) {
  const Vertex set{.name = arguments[0].is_string() ? arguments[0].name() : none<NameId>,
                   .relation = callee.relation};
  Arcs included =
      program_.may_include_rules(set) ? program_.edges().parts_of(set).to_sets() : Arcs();
  context_.budget.spend(included.size());
  while (const Arc* arc = included.next()) {
    if (program_.may_lead_to_clauses(arc->end())) {
      const Clause clause =
          program_.clause_of({.set = set, .part = arc->end(), .origin = arc->origin});
      if (start(table, clause, code_cache_.code_for(callee, *clause.rule), arguments, stack)) {
        return true;
      }
    }
  }
  return false;
}

[[gnu::noinline]] bool Machine::fill_by_second(TableId table, Callee& callee, Values arguments,
                                               Stack stack) {
  if (callee.has_edges && arguments[1].is_string() && admits_edges(arguments)) {
    listed_.clear();
    edge_search_.list(callee.relation, arguments[1].name(), listed_);
    for (const LogId step : listed_[listed_.since(0)]) {
      if (deliver(table, step)) {
        return true;
      }
    }
  }
  for (const ClauseIndex* layer : program_.layers()) {
    for (const ClauseId id : layer->with_second(callee.relation, arguments[1])) {
      if (start_if_admitted(table, (*layer)[id], callee, arguments, stack)) {
        return true;
      }
    }
  }
  return false;
}

[[gnu::noinline]] bool Machine::fill_by_all(TableId table, Callee& callee, Values arguments,
                                            Stack stack) {
  return std::ranges::any_of(program_.candidates(callee.relation, arguments),
                             [&](const Clause& clause) {
                               return start_if_admitted(table, clause, callee, arguments, stack);
                             });
}

bool Machine::start_if_admitted(TableId table, const Clause& clause, Callee& callee,
                                Values arguments, Stack stack) {
  if (!passes_filter(clause.origin, context_.filter)) {
    context_.budget.spend(1);
    return false;
  }
  return start(table, clause, code_cache_.code_for(callee, *clause.rule), arguments, stack);
}

inline bool Machine::start(TableId table, const Clause& clause, const Code& code, Values arguments,
                           Stack stack) {
  context_.budget.spend(code.cost);
  for (const ParameterId id : code.parameters) {
    if (!parameters_[index_of(id)].is_constant()) {
      lower_coverage(Coverage::partial);
      return false;
    }
  }
  Value* const registers = take(stack, code.register_count());
  const Value* constants = clause.constants;
  if (clause.is_edge()) [[unlikely]] {
    Value* const of_edge = take(stack, clause.rule->constant_count);
    for (std::uint32_t i = 0; i < clause.rule->constant_count; ++i) {
      of_edge[i] = clause.constant({.kind = Term::Kind::constant, .index = i});
    }
    constants = of_edge;
  }
  const Frame frame{.sources = {registers, constants, parameters_.data(), wildcards.data()},
                    .registers = registers,
                    .clause = clause,
                    .code = code,
                    .table = table};
  for (const Binding& binding : code.head) {
    if (!frame.bind(binding, arguments[binding.column])) {
      return false;
    }
  }
  return run(frame, code.instructions.data(), stack);
}

inline bool Machine::deliver(TableId table, LogId step) {
  if (table == none<TableId>) {
    proof_ = step;
    return true;
  }
  const bool is_new = tables_.add(table, step);
  const Table& grown = tables_[table];
  missed_answer_ |= is_new && grown.was_read;
  if (grown.is_on_cycle && grown.size > max_integer_answers_on_cycle &&
      std::ranges::any_of(grown.call->results, [&](const Binding& result) {
        return log_.head(log_[step], result.column).is_integer();
      })) {
    abandon();
  }
  return grown.call->results.empty();
}

[[gnu::flatten, gnu::noinline]] bool Machine::run(const Frame& frame, const Instruction* next,
                                                  Stack stack) {
  Value* const registers = frame.registers;
  Truth truth = Truth::yes;
  while (truth == Truth::yes) {
    const Instruction& now = *next++;
    const auto left = [&] { return frame[now.left]; };
    const auto right = [&] { return frame[now.right]; };
    switch (now.op) {
      case Op::add: truth = add(left(), right(), registers[now.target]); break;
      case Op::subtract: truth = subtract(left(), right(), registers[now.target]); break;
      case Op::multiply: truth = multiply(left(), right(), registers[now.target]); break;
      case Op::divide:
        truth = divide(left(), right(), frame[now.lowest_remainder], registers[now.target]);
        break;
      case Op::copy: registers[now.target] = left(); break;
      case Op::equal: truth = truth_of(left() == right()); break;
      case Op::not_equal: truth = truth_of(left() != right()); break;
      case Op::less: truth = precedes(left(), right(), false, context_.pool); break;
      case Op::at_most: truth = precedes(left(), right(), true, context_.pool); break;
      case Op::match: truth = matches(*now.literal, left(), right(), context_); break;
      case Op::has_sort: truth = has_sort(left(), now.literal->sorts); break;
      case Op::reach:
      case Op::never_reach: {
        const LogId step = reach(now.literal->relation, left(), right());
        registers[now.target] = StepLog::as_value(step);
        truth = truth_of((step != none<LogId>) == (now.op == Op::reach));
        break;
      }
      case Op::ask:
      case Op::exclude: truth = ask(frame, now, stack); break;
      case Op::read_names: return read_names(frame, now, stack);
      case Op::read_all: return read_all(frame, now, stack);
      case Op::count: truth = count(frame, now, stack); break;
      case Op::choose: {
        const Instruction* other = &frame.code.instructions[now.target];
        next = prefers_reversed(frame, *next->call, *other->call) ? other : next;
        break;
      }
      case Op::conclude: return conclude(frame);
      case Op::give_up: truth = Truth::needs_general_search;
    }
  }
  if (truth == Truth::needs_general_search) {
    coverage_ = Coverage::partial;
  }
  return false;
}

inline LogId Machine::reach(RelationId relation, Value owner, Value member) {
  return owner.is_string() && member.is_string()
             ? edge_search_.prove({.name = owner.name(), .relation = relation}, member.name())
             : none<LogId>;
}

/// For an atom whose answer is yes or no.
inline Truth Machine::ask(const Frame& frame, const Instruction& atom, Stack stack) {
  const Values arguments = arguments_of(*atom.call, frame, stack);
  Table& table = tables_[settle(*atom.call, arguments, stack)];
  table.was_read = true;
  if (table.size > 0) {
    frame.registers[atom.target] = StepLog::as_value(tables_[table.first].step);
    return truth_of(atom.op == Op::ask);
  }
  if (atom.op == Op::ask) {
    return Truth::no;
  }
  return table.coverage == Coverage::whole ? Truth::yes : Truth::needs_general_search;
}

/// Runs the rest of the clause for each answer, including those that this adds.
[[gnu::flatten, gnu::noinline]] bool Machine::read_all(const Frame& frame, const Instruction& atom,
                                                       Stack stack) {
  const Values arguments = arguments_of(*atom.call, frame, stack);
  const TableId table = settle(*atom.call, arguments, stack);
  for (AnswerId id = tables_[table].first; id != none<AnswerId>; id = tables_[id].next) {
    context_.budget.spend(frame.code.cost);
    const LogId step = tables_[id].step;
    frame.registers[atom.target] = StepLog::as_value(step);
    bool fits = true;
    for (const Binding& result : atom.call->results) {
      fits &= frame.bind(result, log_.head(log_[step], result.column));
    }
    if (fits && run(frame, &atom + 1, stack)) {
      return true;
    }
  }
  tables_[table].was_read = true;
  return false;
}

inline bool Machine::read_names(const Frame& frame, const Instruction& atom, Stack stack) {
  const Value owner = frame[atom.left];
  if (!owner.is_string()) {
    return false;
  }
  take(stack, 0);
  const Vertex set{.name = owner.name(), .relation = atom.literal->relation};
  Arcs names = program_.edges().parts_of(set);
  while (const Arc* arc = names.next()) {
    context_.budget.spend(frame.code.cost);
    frame.registers[atom.right.index] = Value::string(arc->name);
    frame.registers[atom.target] = StepLog::as_value(log_.add_edge(set, arc->origin, arc->name));
    if (run(frame, &atom + 1, stack)) {
      return true;
    }
  }
  return false;
}

[[gnu::noinline]] Truth Machine::count(const Frame& frame, const Instruction& threshold,
                                       Stack stack) {
  const Values arguments = arguments_of(*threshold.call, frame, stack);
  Table& table = tables_[settle(*threshold.call, arguments, stack)];
  table.was_read = true;
  context_.budget.spend(table.size);
  const std::uint32_t needed = threshold.literal->threshold;
  std::uint32_t found = 0;
  for (AnswerId id = table.first; id != none<AnswerId> && found < needed; id = tables_[id].next) {
    if (log_.head(log_[tables_[id].step], 0).is_string()) {
      frame.registers[threshold.target + found++] = StepLog::as_value(tables_[id].step);
    }
  }
  return truth_of(found == needed);
}

[[gnu::noinline]] bool Machine::prefers_reversed(const Frame& frame, const Call& forward,
                                                 const Call& reversed) {
  const Value owner = frame[forward.arguments[0]];
  const Value member = frame[reversed.arguments[1]];
  if (!owner.is_string() || !member.is_string()) {
    return false;
  }
  std::size_t cost = program_.clause_count(forward.relation, owner);
  cost += cost > 0 && !program_.has_only_pairs(forward.relation) ? many_answers : 0;
  if (program_.edges().may_have_edges(forward.relation)) {
    const Arcs parts =
        program_.edges().parts_of({.name = owner.name(), .relation = forward.relation});
    cost += parts.size() + (parts.to_sets().size() > 0 ? many_answers : 0);
  }
  if (cost <= few_answers) {
    return false;
  }
  const std::size_t of_edges =
      program_.edges().may_have_edges(reversed.relation)
          ? edge_search_.cost_of_listing(reversed.relation, member.name(), cost)
          : 0;
  return of_edges + program_.count_with_second(reversed.relation, member) < cost;
}

inline bool Machine::conclude(const Frame& frame) {
  const Code& code = frame.code;
  const std::vector<Term>& head = frame.clause.rule->head;
  const std::uint32_t kept = code.variable_count + code.premise_count;
  context_.budget.spend(1 + (kept / 4));
  // NOLINTNEXTLINE(misc-const-correctness): it is written through
  Value* next =
      log_.add(frame.clause, static_cast<std::uint32_t>(head.size()) + kept, code.premise_count);
  for (const Term term : head) {
    *next++ = frame[term];
  }
  for (const Value value : Values(frame.registers, kept)) {
    *next++ = value;
  }
  return deliver(frame.table, log_.last());
}

}  // namespace rtcheck::engine::ground
