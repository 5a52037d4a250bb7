#pragma once

#include <array>
#include <boost/unordered/unordered_flat_map.hpp>

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

enum class ClauseId : std::uint32_t {};

/// The clauses from `begin` up to `end`.
struct ClauseRange {
  ClauseId begin{};
  ClauseId end{};

  [[nodiscard]] bool empty() const { return begin == end; }
  [[nodiscard]] std::size_t size() const { return index_of(end) - index_of(begin); }
  /// The range must not be empty.
  ClauseId take_first() {
    return std::exchange(begin, ClauseId{static_cast<std::uint32_t>(begin) + 1});
  }
};

/// The constant in a column of a clause's head; unbound if there is none.
Value head_constant(const Clause& clause, std::size_t column);

/// The clauses that are not edges, indexed by the first two columns of their heads.
class ClauseIndex {
 public:
  void add(const Rule* rule, Values constants, Origin origin);
  /// Call this after the last `add`. It renumbers the clauses.
  void build(std::size_t relation_count);

  [[nodiscard]] Clause operator[](ClauseId id) const {
    const Entry& entry = entries_[id];
    return {.rule = entry.rule,
            .constants = constants_[{.begin = entry.constants}].data(),
            .origin = entry.origin};
  }
  [[nodiscard]] ClauseRange all_of(RelationId relation) const { return of(relation).all; }
  /// The clauses that could match the first two columns of a call, the most specific first.
  [[nodiscard]] std::array<ClauseRange, 4> candidates(RelationId relation, Value first,
                                                      Value second) const;
  /// The first three ranges of `candidates`, for two constants. The fourth, `open_of`, does not
  /// depend on the constants.
  [[nodiscard]] std::array<ClauseRange, 3> keyed(RelationId relation, Value first,
                                                 Value second) const {
    const Group specific = group_of(relation, first);
    return {narrowed(specific, second), narrowed(of(relation).general, second), specific.open};
  }
  /// The clauses with no constant in either of the first two columns.
  [[nodiscard]] ClauseRange open_of(RelationId relation) const { return of(relation).general.open; }
  /// How many clauses could match this first column.
  [[nodiscard]] std::size_t count(RelationId relation, Value first) const {
    return group_of(relation, first).all.size() + of(relation).general.all.size();
  }

  /// Whether each clause of the relation has constants in its first two columns.
  [[nodiscard]] bool has_only_pairs(RelationId relation) const {
    return of(relation).has_only_pairs;
  }
  /// The clauses with this second column, for a relation that `has_only_pairs`.
  [[nodiscard]] std::span<const ClauseId> with_second(RelationId relation, Value second) const;

 private:
  struct Entry {
    const Rule* rule;
    /// The head's second column if that is a constant. Entries are sorted by relation, first
    /// column and this.
    Value second;
    std::uint32_t constants;
    Origin origin;
  };
  /// The clauses of one relation and first column.
  struct Group {
    ClauseRange all{};
    /// The clauses whose second column is not a constant.
    ClauseRange open{};
  };
  struct OfRelation {
    ClauseRange all{};
    /// The clauses whose first column is not a constant.
    Group general{};
    bool has_only_pairs = true;
  };
  using Key = std::pair<RelationId, Value>;
  struct KeyHash {
    using is_avalanching = void;  // NOLINT(readability-identifier-naming): Boost's name
    std::size_t operator()(const Key& key) const {
      return mix_hash(index_of(key.first) << 32U, hash_value(key.second));
    }
  };

  void index_second_columns();
  /// The last entry of `relations_` is empty, and stands for the relations that extensions add.
  [[nodiscard]] const OfRelation& of(RelationId relation) const {
    return relations_[static_cast<RelationId>(std::min(index_of(relation), relations_.size() - 1))];
  }
  [[nodiscard]] Group group_of(RelationId relation, Value first) const {
    const OfRelation& whole = of(relation);
    if (whole.all.size() == whole.general.all.size()) {
      return {};
    }
    const auto found = by_first_column_.find({relation, first});
    return found == by_first_column_.end() ? Group{} : found->second;
  }
  [[nodiscard]] ClauseRange narrowed(const Group& group, Value second) const {
    if (group.all.size() == group.open.size()) {
      return {};
    }
    if (group.all.size() == 1) {
      return entries_[group.all.begin].second == second ? group.all : ClauseRange{};
    }
    return search(group.all, second);
  }
  [[nodiscard]] ClauseRange search(ClauseRange range, Value second) const;

  IdVector<ClauseId, Entry> entries_;
  Arena<Value> constants_;
  IdVector<RelationId, OfRelation> relations_;
  boost::unordered_flat_map<Key, Group, KeyHash> by_first_column_;
  boost::unordered_flat_map<Key, Slice, KeyHash> by_second_column_;
  Arena<ClauseId> lists_;
};

}  // namespace rtcheck::engine
