#include "engine/evaluate/tabled/tabled_search.hpp"

#include "engine/evaluate/rules/atoms.hpp"
#include "engine/evaluate/rules/builtins.hpp"
#include "engine/evaluate/rules/conclusion.hpp"

namespace rtcheck::engine {

void TabledSearch::clear() {
  tracer_ = nullptr;
  tables_.clear();
  forks_.clear();
  producers_.clear();
  tasks_.clear();
  saved_variables_.clear();
  running_.clear();
  woken_.clear();
  counters_.clear();
}

SetId TabledSearch::answer(RelationId relation, Values call) {
  clear();
  const TableId root = tables_.find(relation, call);
  produce(root);
  work(root);
  return tables_[root].answers;
}

void TabledSearch::complete(RelationId relation) {
  const TableId table =
      tables_.find(relation, std::vector<Value>(evaluation_.program.relations()[relation].arity));
  if (tables_[table].state == Table::State::fresh) {
    produce(table);
    work(none<TableId>);
  }
}

SetId TabledSearch::run(const Clause& goal, const Plan& plan, Tracer* tracer) {
  clear();
  tracer_ = tracer;

  const TableId root = tables_.find(none<RelationId>, std::vector<Value>(goal.rule->head.size()));
  produce(root);
  if (branch_.start(evaluation_, goal, {})) {
    advance({.table = root, .plan = &plan, .step = 0});
  }
  work(root);
  if (tracer_ != nullptr) {
    for (const TableId id : tables_.ids()) {
      tracer_->describe(id, tables_[id].relation, tables_.call(id),
                        evaluation_.answers.all(tables_[id].answers).size());
    }
  }
  return tables_[root].answers;
}

/// Runs until nothing is left to do, or until `stops_at` is answered yes.
void TabledSearch::work(TableId stops_at) {
  while (!producers_.empty() && (stops_at == none<TableId> || !tables_.is_answered_yes(stops_at))) {
    if (running_.size() > producers_.back().running_floor) {
      resume(running_.back());
    } else if (!start_next_clause(producers_.back())) {
      finish_producer();
    }
  }
}

void TabledSearch::produce(TableId table) {
  tables_.open(table);
  const RelationId relation = tables_[table].relation;
  producers_.push_back(
      {.table = table,
       .clauses = relation == none<RelationId>
                      ? Candidates()
                      : evaluation_.program.candidates(relation, tables_.call(table)),
       .running_floor = running_.size(),
       .resumed_floor = woken_.size()});
}

bool TabledSearch::start_next_clause(Producer& producer) {
  const TableId table = producer.table;
  const std::optional<Clause> next =
      tables_.is_answered_yes(table) ? std::nullopt : producer.clauses.next();
  if (!next) {
    return false;
  }
  if (!passes_filter(next->origin, evaluation_.context.filter)) {
    evaluation_.context.budget.spend(1);
    return true;
  }
  const Clause clause =
      evaluation_.pass.is_accelerated ? evaluation_.accelerations.accelerated(*next) : *next;
  if (const Values call = tables_.call(table); branch_.start(evaluation_, clause, call)) {
    const Rule& rule = *clause.rule;
    advance({.table = table,
             .plan = rule.body.empty()
                         ? &no_literals_
                         : &evaluation_.plans.plan_for(
                               rule, call, tracer_ != nullptr ? Tests::last : Tests::first),
             .step = 0});
  }
  return true;
}

// A table that does not lead its group leaves the rest to its leader, and its caller goes on with
// the answers so far.
void TabledSearch::finish_producer() {
  const TableId table = producers_.back().table;
  if (tables_.is_leader(table) && woken_.size() > producers_.back().resumed_floor) {
    running_.push_back(woken_.back());
    woken_.pop_back();
    return;
  }
  producers_.pop_back();
  if (tables_.is_leader(table)) {
    tables_.close_group();
    if (tables_[table].state == Table::State::fresh) {
      produce(table);
    }
  }
}

/// Runs the current branch up to its next atom, or to its end.
void TabledSearch::advance(Place place) {
  for (; place.step < place.plan->size(); ++place.step) {
    const Literal& literal = *(*place.plan)[place.step];
    if (tracer_ != nullptr) {
      tracer_->arrive(place.table, branch_, place.step, &literal);
    }
    if (literal.reads_relation()) {
      call(place, literal);
      return;
    }
    const bool goes_on = apply_builtin(evaluation_, branch_, literal, forks_);
    put_aside_forks(place);
    if (!goes_on) {
      return;
    }
  }
  deliver(place.table, branch_);
}

void TabledSearch::call(Place place, const Literal& atom) {
  const Program& program = evaluation_.program;
  const RelationId caller = tables_[place.table].relation;
  const bool is_recursive =
      caller != none<RelationId> && program.stratum(caller) == program.stratum(atom.relation);
  arguments_.clear();
  for (const Term term : atom.terms) {
    const Value value = branch_.read(evaluation_, term);
    // Recursion could make endlessly many different calls if it passed integers down.
    const bool is_withheld =
        value.is_open() || (value.is_integer() && is_recursive && term.is_variable());
    arguments_.push_back(is_withheld ? Value::unbound() : value);
    branch_.may_generate_integers |= arguments_.back().is_integer() && term.is_variable();
  }
  if (atom.kind == Literal::Kind::threshold) {
    arguments_.front() = Value::unbound();
  }
  const TableId callee = tables_.find(atom.relation, arguments_);
  if (tracer_ != nullptr) {
    tracer_->call(callee);
  }
  put_aside(place, branch_, callee);
  if (tables_[callee].state == Table::State::fresh) {
    produce(callee);
  } else if (!tables_.is_final(callee)) {
    tables_.depend_on(callee);
  }
}

void TabledSearch::deliver(TableId table, Branch& finished) {
  if (tracer_ != nullptr) {
    tracer_->arrive(table, finished, finished.clause.rule->body.size(), nullptr);
  }
  const SetId set = tables_[table].answers;
  const AnswerId before = evaluation_.answers.last(set);
  conclude(evaluation_, finished,
           {.set = set, .call = tables_.call(table), .wanted = evaluation_.pass.wanted});
  if (evaluation_.answers.last(set) == before) {
    return;
  }
  for (auto id = std::exchange(tables_[table].waiting_tasks, none<TaskId>); id != none<TaskId>;
       id = tasks_[id].next_waiting) {
    woken_.push_back(id);
  }
}

void TabledSearch::put_aside(Place place, const Branch& branch, TableId callee) {
  evaluation_.context.budget.spend(2 + (branch.variables.size() / 2));
  running_.push_back(tasks_.add({.place = place,
                                 .progress = static_cast<const Progress&>(branch),
                                 .variables = saved_variables_.add(branch.variables),
                                 .callee = callee}));
}

void TabledSearch::put_aside_forks(Place place) {
  ++place.step;
  for (const Branch& fork : forks_) {
    put_aside(place, fork, none<TableId>);
  }
  forks_.clear();
}

void TabledSearch::resume(TaskId id) {
  const Task& task = tasks_[id];
  Place place = task.place;
  const TableId callee = task.callee;
  if (tables_.is_answered_yes(place.table)) {
    finish_task();
    return;
  }
  if (callee != none<TableId> && !(*place.plan)[place.step]->negated) {
    read_next_answer(id, *(*place.plan)[place.step]);
    return;
  }
  restore(task);
  finish_task();
  if (callee != none<TableId>) {
    // An open table has no upper bound yet, so a negation reads the previous round's.
    const bool is_final = tables_.is_final(callee);
    Table& negated = tables_[callee];
    negated.was_negated_while_open |= !is_final;
    branch_.is_recursive |= !is_final;
    const bool goes_on = exclude(evaluation_, branch_, *(*place.plan)[place.step],
                                 is_final ? negated.answers : negated.previous, forks_);
    if (!is_final && (!forks_.empty() || (goes_on && branch_.certainty == Certainty::possible))) {
      evaluation_.imprecision.negative_cycle = branch_.clause.origin;
    }
    put_aside_forks(place);
    if (!goes_on) {
      return;
    }
    ++place.step;
  }
  advance(place);
}

void TabledSearch::read_next_answer(TaskId id, const Literal& atom) {
  Task& task = tasks_[id];
  Table& callee = tables_[task.callee];
  const AnswerId answer = evaluation_.answers.next(callee.answers, task.last_read);
  if (answer == none<AnswerId>) {
    if (tables_.is_final(task.callee)) {
      finish_task();
    } else {
      task.next_waiting = std::exchange(callee.waiting_tasks, id);
      running_.pop_back();
    }
    return;
  }
  task.last_read = answer;
  restore(task);
  branch_.is_recursive |= callee.state == Table::State::open;
  Place place = task.place;
  if (atom.kind == Literal::Kind::threshold) {
    task.counter = task.counter == none<CounterId> ? counters_.add({}) : task.counter;
    counters_[task.counter].add(evaluation_, branch_, atom, answer, [&](Branch& reached) {
      deliver(place.table, reached);
      return !tables_.is_answered_yes(place.table);
    });
  } else if (join(evaluation_, branch_, atom, answer)) {
    ++place.step;
    advance(place);
  }
}

void TabledSearch::restore(const Task& task) {
  evaluation_.context.budget.spend(task.variables.size / 16);
  static_cast<Progress&>(branch_) = task.progress;
  const Values saved = saved_variables_[task.variables];
  branch_.variables.assign(saved.begin(), saved.end());
}

/// Takes the newest running task off the stack, and reuses its memory if nothing lies above it.
void TabledSearch::finish_task() {
  if (index_of(running_.back()) + 1 == tasks_.size()) {
    saved_variables_.truncate(tasks_[running_.back()].variables.begin);
    tasks_.remove_last();
  }
  running_.pop_back();
}

}  // namespace rtcheck::engine
