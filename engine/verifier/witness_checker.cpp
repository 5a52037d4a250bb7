#include "engine/verifier/witness_checker.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <map>
#include <set>

#include "engine/constraints/pattern.hpp"

namespace rtcheck::engine {
namespace {

/// A value as a function of the rounds that the enclosing loops are in, counted from zero.
struct AffineValue {
  /// Unbound for an integer.
  Value other{};
  /// Key 0 has the integer's constant, and key `n` its slope in the `n`th loop. Zeros are left out.
  std::map<std::size_t, mpz_class> parts{};

  void add(std::size_t part, const mpz_class& amount) {
    parts[part] += amount;
    if (parts[part] == 0) {
      parts.erase(part);
    }
  }
  void add(const AffineValue& term, const mpz_class& factor) {
    for (const auto& [part, amount] : term.parts) {
      add(part, amount * factor);
    }
  }
  [[nodiscard]] mpz_class at(std::size_t part) const {
    return parts.contains(part) ? parts.at(part) : 0;
  }
  [[nodiscard]] bool is_integer() const { return other.is_unbound(); }
  [[nodiscard]] bool moves() const { return parts.upper_bound(0) != parts.end(); }
  friend bool operator==(const AffineValue&, const AffineValue&) = default;
  friend bool operator<(const AffineValue& a, const AffineValue& b) {
    return a.other != b.other
               ? a.other < b.other
               : std::ranges::lexicographical_compare(
                     a.parts, b.parts,
                     [](const auto& x, const auto& y) {
                       return x.first != y.first ? x.first < y.first : x.second < y.second;
                     });
  }
};

using Fact = std::pair<RelationId, std::vector<AffineValue>>;

struct Rejected {
  std::string_view reason;
};

void require(bool holds, std::string_view reason) {
  if (!holds) {
    throw Rejected{reason};  // NOLINT(*-exception-baseclass): it never leaves this file
  }
}

mpz_class to_mpz(const Integer& number) { return mpz_class(number.to_string(), 10); }

class Replay {
 public:
  Replay(const Program& program, const ValuePool& pool) : program_(program), pool_(pool) {}

  [[nodiscard]] AffineValue constant(Value value) const {
    require(value.is_constant(), "a variable has no value");
    AffineValue result{.other = value.is_integer() ? Value::unbound() : value};
    result.add(0, value.is_integer() ? to_mpz(pool_.number(value)) : 0);
    return result;
  }

  /// Gives the last fact.
  Fact replay(std::span<const WitnessStep> witness_steps) {
    require(!witness_steps.empty(), "there is no step");
    Fact last;
    for (const WitnessStep& witness_step : witness_steps) {
      last = witness_step.is_loop() ? replay_loop(witness_step) : apply(witness_step);
      learn(last);
    }
    return last;
  }

 private:
  void learn(const Fact& fact) {
    if (const auto [place, is_new] = known_.insert(fact); is_new) {
      learned_.push_back(place);
    }
  }

  /// A round may use what the one before ended with. For the first, that must be known already.
  Fact replay_loop(const WitnessStep& loop) {
    require(loop.count > 0, "a loop has no rounds");
    const std::size_t outside = learned_.size();
    counts_.push_back(to_mpz(loop.count));
    Fact previous = conclusion_of(loop.body.back());
    for (AffineValue& column : previous.second) {
      column.add(0, -column.at(counts_.size()));
    }
    require(known_.contains(in_round(previous, 0)), "a loop does not begin at a known tuple");
    learn(previous);
    Fact last = in_round(replay(loop.body), counts_.back() - 1);
    counts_.pop_back();
    for (; learned_.size() > outside; learned_.pop_back()) {
      known_.erase(learned_.back());
    }
    return last;
  }

  /// The fact in one round of the innermost loop.
  [[nodiscard]] Fact in_round(Fact fact, const mpz_class& round) const {
    for (AffineValue& column : fact.second) {
      column.add(0, column.at(counts_.size()) * round);
      column.parts.erase(counts_.size());
    }
    return fact;
  }

  /// The fact that a witness step claims to derive.
  Fact conclusion_of(const WitnessStep& witness_step) {
    if (!witness_step.is_loop()) {
      require(is_in_program(witness_step.clause), "the program has no such clause");
      return {witness_step.clause.rule->relation,
              values_of(witness_step.clause.rule->head, witness_step)};
    }
    counts_.push_back(to_mpz(witness_step.count));
    Fact last = conclusion_of(witness_step.body.back());
    last = in_round(std::move(last), counts_.back() - 1);
    counts_.pop_back();
    return last;
  }

  bool is_in_program(const Clause& clause) {
    if (clause.rule == nullptr || index_of(clause.rule->relation) >= program_.relations().size()) {
      return false;
    }
    const auto [entry, is_new] = clauses_.try_emplace(clause.rule->relation);
    if (is_new) {
      for (const Clause each : program_.clauses_of(clause.rule->relation)) {
        entry->second.emplace(each.rule, each.constants);
      }
    }
    return entry->second.contains({clause.rule, clause.constants});
  }

  /// A wildcard is given as zero.
  [[nodiscard]] std::vector<AffineValue> values_of(const std::vector<Term>& terms,
                                                   const WitnessStep& witness_step) const {
    const std::vector<Variable>& variables = witness_step.clause.rule->variables;
    require(
        witness_step.variables.size() == variables.size() &&
            witness_step.strides.size() == counts_.size() &&
            std::ranges::all_of(witness_step.strides,
                                [&](const Point& each) { return each.size() == variables.size(); }),
        "the values do not fit the clause's variables");
    std::vector<AffineValue> values;
    for (const Term term : terms) {
      require(term.kind != Term::Kind::parameter, "a program has no parameters");
      if (!term.is_variable()) {
        values.push_back(term.kind == Term::Kind::constant
                             ? constant(witness_step.clause.constant(term))
                             : AffineValue{});
        continue;
      }
      AffineValue& value = values.emplace_back(constant(witness_step.variables[term.index]));
      for (std::size_t loop = 0; loop < counts_.size(); ++loop) {
        value.add(loop + 1, to_mpz(witness_step.strides[loop][term.index]));
      }
      require(value.is_integer() || !value.moves(), "a value moves that is no integer");
      require(value.is_integer() || variables[term.index].sorts != Sorts::integer,
              "a value is outside the program's domain");
    }
    return values;
  }

  Fact apply(const WitnessStep& witness_step) {
    Fact head = conclusion_of(witness_step);
    for (const Literal& literal : witness_step.clause.rule->body) {
      require(
          holds(literal, values_of(literal.terms, witness_step)),
          literal.reads_relation() ? "an atom was not derived before" : "a constraint is false");
    }
    return head;
  }

  [[nodiscard]] bool holds(const Literal& literal, const std::vector<AffineValue>& values) const {
    const Value first = values.empty() ? Value() : values.front().other;
    switch (literal.kind) {
      case Literal::Kind::atom:
        return literal.negated || known_.contains({literal.relation, values});
      case Literal::Kind::threshold:
        return count_vouchers(literal.relation, values) >= literal.threshold;
      case Literal::Kind::difference: return sum_is(values, {1, -1, -1, 0}, Comparison::equal);
      case Literal::Kind::product: return is_product(values[0], values[1], values[2]);
      case Literal::Kind::linear: return sum_is(values, literal.coefficients, literal.comparison);
      case Literal::Kind::compare:
        if (values[0].is_integer() && values[1].is_integer()) {
          return sum_is(values, {1, -1, 0}, literal.comparison);
        }
        return literal.comparison ==
               (first == values[1].other ? Comparison::equal : Comparison::not_equal);
      case Literal::Kind::like:
        return first.is_string() &&
               matches_pattern(pool_.text(first), pool_.text(values[1].other)) != literal.negated;
      case Literal::Kind::contains:
        return first.sort() == Sorts::list && !values[1].moves() &&
               std::ranges::any_of(pool_.items(first), [&](Value item) {
                 return constant(item) == values[1];
               }) != literal.negated;
      case Literal::Kind::has_sort:
        return ((values[0].is_integer() ? Sorts::integer : first.sort()) & literal.sorts) !=
               Sorts::nothing;
      case Literal::Kind::unknowable: break;
    }
    return false;
  }

  [[nodiscard]] std::size_t count_vouchers(RelationId relation,
                                           const std::vector<AffineValue>& values) const {
    std::size_t count = 0;
    for (auto fact = known_.lower_bound({relation, {}});
         fact != known_.end() && fact->first == relation; ++fact) {
      const bool fits = fact->second.front().other.is_string() &&
                        std::equal(values.begin() + 1, values.end(), fact->second.begin() + 1);
      count += fits ? 1 : 0;
    }
    return count;
  }

  static bool is_product(const AffineValue& x, const AffineValue& y, const AffineValue& z) {
    AffineValue product;
    product.add(x.moves() ? x : y, (x.moves() ? y : x).at(0));
    return x.is_integer() && y.is_integer() && !(x.moves() && y.moves()) && product == z;
  }

  /// Whether the weighted sum compares so with the last coefficient, in every round.
  [[nodiscard]] bool sum_is(const std::vector<AffineValue>& values,
                            const std::vector<Integer>& coefficients, Comparison comparison) const {
    AffineValue excess;
    for (std::size_t i = 0; i < values.size(); ++i) {
      excess.add(values[i], to_mpz(coefficients[i]));
    }
    mpz_class least = excess.at(0) - to_mpz(coefficients.back());
    mpz_class greatest = least;
    for (std::size_t loop = 0; loop < counts_.size(); ++loop) {
      const mpz_class travel = excess.at(loop + 1) * (counts_[loop] - 1);
      (travel < 0 ? least : greatest) += travel;
    }
    if (!std::ranges::all_of(values, &AffineValue::is_integer)) {
      return false;
    }
    switch (comparison) {
      case Comparison::equal: return least == 0 && greatest == 0;
      case Comparison::not_equal: return least > 0 || greatest < 0;
      case Comparison::less: return greatest < 0;
      case Comparison::at_most: return greatest <= 0;
      case Comparison::greater: return least > 0;
      case Comparison::at_least: return least >= 0;
    }
    return false;
  }

  const Program& program_;
  const ValuePool& pool_;
  std::map<RelationId, std::set<std::pair<const Rule*, const Value*>>> clauses_;
  std::set<Fact> known_;
  std::vector<std::set<Fact>::iterator> learned_;
  /// The rounds of the enclosing loops.
  std::vector<mpz_class> counts_;
};

}  // namespace

std::optional<std::string_view> fault_in(const Witness& witness, RelationId relation, Values tuple,
                                         const Program& program, const ValuePool& pool) {
  try {
    Replay replay(program, pool);
    Fact wanted{relation, {}};
    for (const Value value : tuple) {
      wanted.second.push_back(replay.constant(value));
    }
    require(replay.replay(witness) == wanted, "the last step is not what was asked");
    return std::nullopt;
  } catch (const Rejected& rejected) {
    return rejected.reason;
  }
}

}  // namespace rtcheck::engine
