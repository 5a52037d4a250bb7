#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <optional>

#include "engine/constraints/tuple.hpp"

namespace rtcheck::engine {

enum class SetId : std::uint32_t {};
/// Later answers have larger ids.
enum class AnswerId : std::uint32_t {};

/// A certain answer is in the lower bound. A possible one is in the upper bound only.
enum class Certainty : std::uint8_t { possible, certain };

/// Growing sets of tuples, each holding a lower and an upper bound at once. A tuple that an
/// earlier one covers is refused.
class AnswerSets {
 public:
  explicit AnswerSets(Context& context) : context_(&context) {}

  SetId add_set() { return sets_.add({}); }
  /// These give `none` if the set has the tuple already.
  AnswerId add(SetId set, Values ground, Certainty certainty);
  AnswerId add(SetId set, Tuple tuple, Certainty certainty);
  /// A new set of exactly these tuples, with no check for subsumption.
  SetId assume(std::span<const Tuple> tuples, Certainty certainty);
  [[nodiscard]] bool covers(SetId set, const Tuple& tuple, Certainty certainty) const;

  /// The answer after `previous`, or the first if that is `none`; `none` at the end. Answers
  /// that later ones cover may be left out.
  [[nodiscard]] AnswerId next(SetId set, AnswerId previous) const {
    AnswerId& link = previous == none<AnswerId> ? sets_[set].first : answers_[previous].next;
    while (link != none<AnswerId> && answers_[link].is_retired) {
      context_->budget.spend(1);
      link = answers_[link].next;
    }
    return link;
  }
  [[nodiscard]] std::vector<AnswerId> all(SetId set) const;
  [[nodiscard]] AnswerId last(SetId set) const { return sets_[set].last; }
  /// A certain ground answer of the set, or `none`.
  [[nodiscard]] AnswerId certain_ground(SetId set) const { return sets_[set].certain_ground; }

  [[nodiscard]] Values columns(AnswerId id) const { return values_[answers_[id].columns]; }
  [[nodiscard]] bool is_certain(AnswerId id) const {
    return answers_[id].certainty == Certainty::certain;
  }
  /// Null for a ground answer.
  [[nodiscard]] const Tuple* constraints(AnswerId id) const {
    return answers_[id].symbolic != nullptr ? &answers_[id].symbolic->tuple : nullptr;
  }
  [[nodiscard]] Tuple tuple(AnswerId id) const;
  /// The answers of at least this certainty: `certain` gives the lower bound, `possible` the upper.
  [[nodiscard]] std::vector<Tuple> tuples(SetId set, Certainty least) const;

  /// Whether `wide` holds all of `narrow`, counting in both only answers of at least this
  /// certainty.
  [[nodiscard]] bool includes(SetId wide, SetId narrow, Certainty certainty) const;
  /// Whether `later` has a larger lower bound or a smaller upper bound than `earlier`.
  [[nodiscard]] bool is_tighter(SetId later, SetId earlier) const;

  void clear();

 private:
  /// Which of the first 64 columns are open.
  using Mask = std::uint64_t;

  struct Symbolic {
    Tuple tuple;
    // The integer part as a closed octagon, which refutes most inclusions cheaply.
    std::vector<std::size_t> positions{};
    std::optional<Octagon> octagon{};
  };
  // An answer is retired when a later one covers it. `next` unlinks retired answers as it reads.
  struct Answer {
    Slice columns;
    const Symbolic* symbolic = nullptr;
    mutable AnswerId next = none<AnswerId>;
    AnswerId next_in_bucket = none<AnswerId>;
    Certainty certainty = Certainty::possible;
    bool is_retired = false;
  };
  struct Set {
    mutable AnswerId first = none<AnswerId>;
    AnswerId last = none<AnswerId>;
    AnswerId certain_ground = none<AnswerId>;
    /// The distinct masks of the set's answers, except zero.
    std::vector<Mask> masks{};
  };
  /// A tuple that may not have been stored.
  struct Candidate {
    Values columns;
    const Symbolic* symbolic;
    Certainty certainty;
  };

  [[nodiscard]] Symbolic analyze(Tuple tuple) const;
  [[nodiscard]] Candidate candidate(AnswerId id) const;
  [[nodiscard]] bool covers(const Candidate& wide, const Candidate& narrow) const;
  [[nodiscard]] bool covers(SetId set, const Candidate& narrow) const;
  AnswerId append(SetId set, const Candidate& added, bool retires = true);

  Context* context_;
  IdVector<SetId, Set> sets_;
  IdVector<AnswerId, Answer> answers_;
  Arena<Value> values_;
  std::deque<Symbolic> symbolic_;
  /// Chains the answers of one set that have the same constants in the same columns.
  boost::unordered_flat_map<std::pair<SetId, std::size_t>, AnswerId> buckets_;
};

}  // namespace rtcheck::engine
