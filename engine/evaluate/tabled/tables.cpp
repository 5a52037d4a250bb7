#include "engine/evaluate/tabled/tables.hpp"

#include <algorithm>

namespace rtcheck::engine {

TableId Tables::find(RelationId relation, Values call) {
  TableId& bucket =
      buckets_.try_emplace(hash_values(index_of(relation), call), none<TableId>).first->second;
  for (TableId id = bucket; id != none<TableId>; id = tables_[id].next_in_bucket) {
    if (tables_[id].relation == relation && std::ranges::equal(this->call(id), call)) {
      return id;
    }
  }
  evaluation_->context.budget.spend(4 + (call.size() / 2));
  return bucket = tables_.add({.relation = relation,
                               .call = calls_.add(call),
                               .answers = evaluation_->answers.add_set(),
                               .next_in_bucket = bucket,
                               .is_yes_or_no = std::ranges::none_of(call, &Value::is_unbound)});
}

void Tables::open(TableId id) {
  Table& table = tables_[id];
  table.state = Table::State::open;
  table.height = static_cast<std::uint32_t>(open_.size());
  open_.push_back(id);
  leaders_.push_back(table.height);
}

void Tables::depend_on(TableId id) {
  while (leaders_.back() > tables_[id].height) {
    leaders_.pop_back();
  }
}

void Tables::close_group() {
  AnswerSets& answers = evaluation_->answers;
  const auto group = std::span(open_).subspan(leaders_.back());
  const bool needs_another_round = std::ranges::any_of(group, [&](TableId id) {
    const Table& table = tables_[id];
    return table.was_negated_while_open &&
           (table.previous == none<SetId> || answers.is_tighter(table.answers, table.previous));
  });
  for (const TableId id : group) {
    Table& table = tables_[id];
    table.waiting_tasks = none<TaskId>;
    table.state = Table::State::complete;
    table.was_negated_while_open = false;
    if (needs_another_round && !is_answered_yes(id)) {
      table.previous = std::exchange(table.answers, answers.add_set());
      table.state = Table::State::fresh;
    }
  }
  open_.resize(leaders_.back());
  leaders_.pop_back();
}

void Tables::clear() {
  tables_.clear();
  calls_.clear();
  buckets_.clear();
  open_.clear();
  leaders_.clear();
}

}  // namespace rtcheck::engine
