#include "engine/datalog/clause_index.hpp"

#include <algorithm>
#include <tuple>

namespace rtcheck::engine {

Value head_constant(const Clause& clause, std::size_t column) {
  const std::vector<Term>& head = clause.rule->head;
  return column < head.size() && head[column].kind == Term::Kind::constant
             ? clause.constant(head[column])
             : Value::unbound();
}

void ClauseIndex::add(const Rule* rule, Values constants, Origin origin) {
  entries_.add({.rule = rule,
                .second = head_constant({.rule = rule, .constants = constants.data()}, 1),
                .constants = constants_.add(constants).begin,
                .origin = origin});
}

void ClauseIndex::build(std::size_t relation_count) {
  std::vector<std::tuple<RelationId, Value, Value, ClauseId>> keys;
  keys.reserve(entries_.size());
  for (const ClauseId id : entries_.ids()) {
    keys.emplace_back(entries_[id].rule->relation, head_constant((*this)[id], 0),
                      entries_[id].second, id);
  }
  std::ranges::sort(keys);

  relations_.resize(relation_count + 1);
  const IdVector<ClauseId, Entry> unsorted = std::exchange(entries_, {});
  for (const auto& [relation, first, second, old_id] : keys) {
    const ClauseId id = entries_.add(unsorted[old_id]);
    const auto extend = [&](ClauseRange& range) {
      range = {.begin = range.empty() ? id : range.begin, .end = entries_.next_id()};
    };
    OfRelation& whole = relations_[relation];
    Group& group = first.is_unbound() ? whole.general : by_first_column_[{relation, first}];
    extend(whole.all);
    extend(group.all);
    if (second.is_unbound()) {
      extend(group.open);
    }
    whole.has_only_pairs &= !first.is_unbound() && !second.is_unbound();
  }
  index_second_columns();
}

void ClauseIndex::index_second_columns() {
  std::vector<std::pair<Key, ClauseId>> keys;
  for (const ClauseId id : entries_.ids()) {
    if (const RelationId relation = entries_[id].rule->relation; has_only_pairs(relation)) {
      keys.emplace_back(Key(relation, entries_[id].second), id);
    }
  }
  std::ranges::sort(keys);
  for (const auto& [key, id] : keys) {
    Slice& list = by_second_column_.try_emplace(key, lists_.since(lists_.size())).first->second;
    lists_.push(id);
    ++list.size;
  }
}

ClauseRange ClauseIndex::search(ClauseRange range, Value second) const {
  const auto at = [&](ClauseId id) { return entries_.begin() + static_cast<std::ptrdiff_t>(id); };
  const auto found =
      std::ranges::equal_range(at(range.begin), at(range.end), second, {}, &Entry::second);
  return {.begin = static_cast<ClauseId>(found.begin() - entries_.begin()),
          .end = static_cast<ClauseId>(found.end() - entries_.begin())};
}

std::array<ClauseRange, 4> ClauseIndex::candidates(RelationId relation, Value first,
                                                   Value second) const {
  if (!first.is_constant()) {
    return {all_of(relation)};
  }
  if (!second.is_constant()) {
    return {group_of(relation, first).all, of(relation).general.all};
  }
  const auto [both, by_second, by_first] = keyed(relation, first, second);
  return {both, by_second, by_first, open_of(relation)};
}

std::span<const ClauseId> ClauseIndex::with_second(RelationId relation, Value second) const {
  const auto found = by_second_column_.find({relation, second});
  return found == by_second_column_.end() ? std::span<const ClauseId>() : lists_[found->second];
}

}  // namespace rtcheck::engine
