#include "engine/evaluate/rules/answer_sets.hpp"

#include <algorithm>

#include "engine/constraints/matching.hpp"

namespace rtcheck::engine {
namespace {

constexpr std::size_t indexed_columns = 64;

std::uint64_t open_columns(Values columns) {
  std::uint64_t mask = 0;
  for (std::size_t column = 0; column < std::min(columns.size(), indexed_columns); ++column) {
    mask |= static_cast<std::uint64_t>(columns[column].is_open()) << column;
  }
  return mask;
}

std::size_t hash_outside(std::uint64_t mask, Values columns) {
  std::size_t hash = mask;
  for (std::size_t column = 0; column < std::min(columns.size(), indexed_columns); ++column) {
    hash = mix_hash(hash, ((mask >> column) & 1U) != 0 ? 0 : hash_value(columns[column]));
  }
  return hash;
}

Tuple ground_tuple(Values columns) { return {.values = {columns.begin(), columns.end()}}; }

}  // namespace

AnswerSets::Symbolic AnswerSets::analyze(Tuple tuple) const {
  IntegerView view = integer_view(tuple, context_->pool);
  const bool is_plain = view.system.dimensions == view.positions.size();
  return {.tuple = std::move(tuple),
          .positions = std::move(view.positions),
          .octagon = is_plain ? context_->linear.as_octagon(view.system) : std::nullopt};
}

AnswerSets::Candidate AnswerSets::candidate(AnswerId id) const {
  return {.columns = columns(id),
          .symbolic = answers_[id].symbolic,
          .certainty = answers_[id].certainty};
}

bool AnswerSets::covers(const Candidate& wide, const Candidate& narrow) const {
  context_->budget.spend(1);
  const auto fits = [](Value general, Value special) {
    return general.is_open() || general == special;
  };
  if (wide.certainty < narrow.certainty ||
      !std::ranges::equal(wide.columns, narrow.columns, fits)) {
    return false;
  }
  if (wide.symbolic == nullptr) {
    return true;
  }
  const Symbolic& outer = *wide.symbolic;
  if (narrow.symbolic == nullptr) {
    return outer.tuple.parameters.empty() &&
           is_covered(ground_tuple(narrow.columns), {&outer.tuple, 1}, *context_);
  }
  // An answer that needs a missing parameter cannot replace one that does not.
  const Symbolic& inner = *narrow.symbolic;
  context_->budget.spend(1 + (inner.tuple.parameters.size() / 8));
  if (!std::ranges::includes(inner.tuple.parameters, outer.tuple.parameters)) {
    return false;
  }
  if (outer.octagon && inner.octagon && !inner.octagon->is_empty() &&
      outer.positions == inner.positions && outer.tuple.parameters == inner.tuple.parameters &&
      !outer.octagon->includes(*inner.octagon)) {
    return false;
  }
  return is_covered(inner.tuple, {&outer.tuple, 1}, *context_);
}

bool AnswerSets::covers(SetId set, const Candidate& narrow) const {
  if (sets_[set].first == none<AnswerId>) {
    return false;
  }
  const Mask open = open_columns(narrow.columns);
  const auto bucket_covers = [&](Mask mask) {
    const auto bucket = (open & ~mask) == 0
                            ? buckets_.find({set, hash_outside(mask, narrow.columns)})
                            : buckets_.end();
    for (AnswerId id = bucket == buckets_.end() ? none<AnswerId> : bucket->second;
         id != none<AnswerId>; id = answers_[id].next_in_bucket) {
      if (covers(candidate(id), narrow)) {
        return true;
      }
    }
    return false;
  };
  return bucket_covers(0) || std::ranges::any_of(sets_[set].masks, bucket_covers);
}

bool AnswerSets::covers(SetId set, const Tuple& tuple, Certainty certainty) const {
  const auto symbolic = tuple.is_ground() ? std::nullopt : std::optional(analyze(tuple));
  return covers(set, {.columns = tuple.columns(),
                      .symbolic = symbolic ? &*symbolic : nullptr,
                      .certainty = certainty});
}

AnswerId AnswerSets::add(SetId set, Values ground, Certainty certainty) {
  const Candidate added{.columns = ground, .symbolic = nullptr, .certainty = certainty};
  return covers(set, added) ? none<AnswerId> : append(set, added);
}

AnswerId AnswerSets::add(SetId set, Tuple tuple, Certainty certainty) {
  if (tuple.is_ground()) {
    return add(set, Values(tuple.values), certainty);
  }
  const Symbolic& symbolic = symbolic_.emplace_back(analyze(std::move(tuple)));
  const Candidate added{
      .columns = symbolic.tuple.columns(), .symbolic = &symbolic, .certainty = certainty};
  if (covers(set, added)) {
    symbolic_.pop_back();
    return none<AnswerId>;
  }
  context_->budget.spend(16 + (8 * symbolic.tuple.rows.size()));
  return append(set, added);
}

SetId AnswerSets::assume(std::span<const Tuple> tuples, Certainty certainty) {
  const SetId set = add_set();
  for (const Tuple& tuple : tuples) {
    const Symbolic* symbolic =
        tuple.is_ground() ? nullptr : &symbolic_.emplace_back(analyze(tuple));
    append(set, {.columns = tuple.columns(), .symbolic = symbolic, .certainty = certainty}, false);
  }
  return set;
}

AnswerId AnswerSets::append(SetId set, const Candidate& added, bool retires) {
  context_->budget.spend(2 + (added.columns.size() / 2));
  const Mask mask = open_columns(added.columns);
  const AnswerId id = answers_.add({.columns = values_.add(added.columns),
                                    .symbolic = added.symbolic,
                                    .certainty = added.certainty});

  AnswerId* link =
      &buckets_.try_emplace({set, hash_outside(mask, added.columns)}, none<AnswerId>).first->second;
  answers_[id].next_in_bucket = std::exchange(*link, id);
  for (link = &answers_[id].next_in_bucket; retires && *link != none<AnswerId>;) {
    Answer& older = answers_[*link];
    older.is_retired = covers(added, candidate(*link));
    if (older.is_retired) {
      *link = older.next_in_bucket;
    } else {
      link = &older.next_in_bucket;
    }
  }

  Set& owner = sets_[set];
  (owner.last == none<AnswerId> ? owner.first : answers_[owner.last].next) = id;
  owner.last = id;
  if (added.symbolic == nullptr && added.certainty == Certainty::certain) {
    owner.certain_ground = id;
  }
  if (mask != 0 && std::ranges::find(owner.masks, mask) == owner.masks.end()) {
    owner.masks.push_back(mask);
  }
  return id;
}

std::vector<AnswerId> AnswerSets::all(SetId set) const {
  std::vector<AnswerId> ids;
  for (AnswerId id = next(set, none<AnswerId>); id != none<AnswerId>; id = next(set, id)) {
    ids.push_back(id);
  }
  return ids;
}

Tuple AnswerSets::tuple(AnswerId id) const {
  return constraints(id) != nullptr ? *constraints(id) : ground_tuple(columns(id));
}

std::vector<Tuple> AnswerSets::tuples(SetId set, Certainty least) const {
  std::vector<Tuple> chosen;
  for (const AnswerId id : all(set)) {
    if (answers_[id].certainty >= least) {
      chosen.push_back(tuple(id));
    }
  }
  return chosen;
}

bool AnswerSets::includes(SetId wide, SetId narrow, Certainty certainty) const {
  return std::ranges::all_of(all(narrow), [&](AnswerId id) {
    Candidate part = candidate(id);
    if (std::exchange(part.certainty, certainty) < certainty || covers(wide, part)) {
      return true;
    }
    std::vector<Tuple> parts;
    for (const AnswerId other : all(wide)) {
      context_->budget.spend(2);
      if (answers_[other].certainty >= certainty) {
        parts.push_back(tuple(other));
      }
    }
    return is_covered_by_trial(tuple(id), parts, *context_);
  });
}

bool AnswerSets::is_tighter(SetId later, SetId earlier) const {
  return !includes(earlier, later, Certainty::certain) ||
         !includes(later, earlier, Certainty::possible);
}

void AnswerSets::clear() {
  sets_.clear();
  answers_.clear();
  values_.clear();
  symbolic_.clear();
  buckets_.clear();
}

}  // namespace rtcheck::engine
