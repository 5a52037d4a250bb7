#include "engine/program/program.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <tuple>

namespace rtcheck::engine {

struct Program::Index {
  boost::unordered_flat_map<std::pair<RelationId, Value>, ClauseRange> by_first_column;
  /// The clauses whose first column is no constant.
  IdVector<RelationId, ClauseRange> general;
};

Program::Program() : index_(std::make_unique<Index>()) {}
Program::Program(Program&&) noexcept = default;
Program& Program::operator=(Program&&) noexcept = default;
Program::~Program() = default;

Value head_constant(const Clause& clause, std::size_t column) {
  const std::vector<Term>& head = clause.rule->head;
  return column < head.size() && head[column].kind == Term::Kind::constant
             ? clause.constant(head[column])
             : Value::unbound();
}

void Program::build_index() {
  using Key = std::tuple<RelationId, Value, Value, ClauseId>;
  std::vector<Key> keys;
  keys.reserve(entries_.size());
  for (const ClauseId id : entries_.ids()) {
    keys.emplace_back(entries_[id].rule->relation, head_constant(clause(id), 0),
                      entries_[id].second, id);
  }
  std::ranges::sort(keys);

  clauses_of_.resize(relations_.size());
  index_->general.resize(relations_.size());
  const IdVector<ClauseId, Entry> unsorted = std::exchange(entries_, {});
  for (const auto& [relation, first, second, old_id] : keys) {
    const ClauseId id = entries_.add(unsorted[old_id]);
    ClauseRange& group =
        first.is_unbound() ? index_->general[relation] : index_->by_first_column[{relation, first}];
    for (ClauseRange* range : {&group, &clauses_of_[relation]}) {
      *range = {.begin = range->begin == range->end ? id : range->begin, .end = entries_.next_id()};
    }
  }
}

ClauseRange Program::with_second(ClauseRange range, Value second) const {
  const auto at = [&](ClauseId id) { return entries_.begin() + static_cast<std::ptrdiff_t>(id); };
  const auto found =
      std::ranges::equal_range(at(range.begin), at(range.end), second, {}, &Entry::second);
  return {.begin = static_cast<ClauseId>(found.begin() - entries_.begin()),
          .end = static_cast<ClauseId>(found.end() - entries_.begin())};
}

std::array<ClauseRange, 4> Program::candidates(RelationId relation, Values call) const {
  if (call.empty() || !call[0].is_constant()) {
    return {clauses_of_[relation]};
  }
  const auto found = index_->by_first_column.find({relation, call[0]});
  const ClauseRange specific =
      found == index_->by_first_column.end() ? ClauseRange{} : found->second;
  const ClauseRange general = index_->general[relation];
  if (call.size() < 2 || !call[1].is_constant()) {
    return {specific, general};
  }
  return {with_second(specific, call[1]), with_second(general, call[1]),
          with_second(specific, Value::unbound()), with_second(general, Value::unbound())};
}

}  // namespace rtcheck::engine
