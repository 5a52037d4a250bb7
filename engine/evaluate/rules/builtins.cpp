#include "engine/evaluate/rules/builtins.hpp"

#include <algorithm>
#include <iterator>
#include <limits>

#include "engine/constraints/matching.hpp"

namespace rtcheck::engine {
namespace {

class Builtin {
 public:
  Builtin(Evaluation& evaluation, Branch& branch, const Literal& literal, Branches& forks)
      : evaluation_(evaluation), branch_(branch), literal_(literal), forks_(forks) {}

  bool apply() {
    const std::vector<Term>& terms = literal_.terms;
    if (!evaluation_.pass.tracks_parameters && is_worth_skipping()) {
      return true;
    }
    switch (literal_.kind) {
      case Literal::Kind::difference: return difference(terms[0], terms[1], terms[2]);
      case Literal::Kind::product: return product(terms[0], terms[1], terms[2]);
      case Literal::Kind::compare: return compare(terms[0], terms[1]);
      case Literal::Kind::like: return like(open(terms[0]), open(terms[1]));
      case Literal::Kind::contains: return contains(open(terms[0]), open(terms[1]));
      case Literal::Kind::has_sort:
        return branch_.restrict(evaluation_, open(terms[0]), literal_.sorts);
      case Literal::Kind::linear: return linear();
      case Literal::Kind::unknowable:
        evaluation_.imprecision.read_input = true;
        branch_.certainty = Certainty::possible;
        return true;
      default: return false;
    }
  }

 private:
  /// A branch that has read a missing parameter is only an upper bound, which a later pass refines.
  /// Constraints would make it split or grow for nothing, so it runs only what it can compute.
  bool is_worth_skipping() {
    std::size_t unknowns = 0;
    for (std::size_t position = 0; position < literal_.terms.size(); ++position) {
      const Term term = literal_.terms[position];
      if (!branch_.read(evaluation_, term).is_constant()) {
        unknowns += is_unbound(term) && literal_.computes(position) ? 1U : 2U;
      }
    }
    return branch_.read_missing_parameter && unknowns > 1;
  }

  Value open(Term term) { return branch_.open(evaluation_, term); }
  Store& store() { return branch_.constraints(evaluation_); }
  Budget& budget() { return evaluation_.context.budget; }
  [[nodiscard]] Integer number(Value value) const { return evaluation_.context.pool.number(value); }
  [[nodiscard]] bool is_unbound(Term term) const {
    return term.is_variable() && branch_.variables[term.index].is_unbound();
  }
  bool are_integers(Value left, Value right) {
    return branch_.restrict(evaluation_, left, Sorts::integer) &&
           branch_.restrict(evaluation_, right, Sorts::integer);
  }

  /// Gives `result` the value of an operation, on numbers or else on polynomials.
  bool compute(Term result, Term first, Term second, const auto& on_numbers,
               const auto& on_polynomials) {
    const Value left = open(first);
    const Value right = open(second);
    if (!are_integers(left, right)) {
      return false;
    }
    branch_.may_generate_integers = true;
    if (left.is_open() || right.is_open()) {
      const Value value =
          store().define(on_polynomials(store().polynomial(left), store().polynomial(right)));
      return branch_.unify(evaluation_, result, value);
    }
    const Integer value = on_numbers(number(left), number(right));
    budget().spend(weight_of(value));
    return branch_.unify(evaluation_, result, evaluation_.context.pool.integer(value));
  }

  bool difference(Term x, Term y, Term z) {
    if (is_unbound(x) && !is_unbound(z)) {
      return compute(x, y, z, std::plus{}, std::plus{});
    }
    if (is_unbound(y) && !is_unbound(z)) {
      return compute(y, x, z, std::minus{}, std::minus{});
    }
    return compute(z, x, y, std::minus{}, std::minus{});
  }

  [[nodiscard]] std::size_t bits_of(Value value) const {
    return value.kind() == Value::Kind::big_integer ? number(value).bits()
                                                    : std::numeric_limits<std::uint64_t>::digits;
  }

  bool product(Term x, Term y, Term z) {
    if (bits_of(branch_.peek(evaluation_, x)) + bits_of(branch_.peek(evaluation_, y)) >
        max_integer_bits) {
      // The upper bound goes on without the product, so that another proof can still be found.
      evaluation_.imprecision.product_was_too_large = true;
      branch_.certainty = Certainty::possible;
      return true;
    }
    return compute(
        z, x, y,
        [&](const Integer& a, const Integer& b) { return metered_product(a, b, budget()); },
        [&](const Polynomial& a, const Polynomial& b) { return a.times(b, budget()); });
  }

  bool compare(Term first, Term second) {
    if (literal_.comparison == Comparison::equal) {
      return is_unbound(first) ? branch_.unify(evaluation_, first, open(second))
                               : branch_.unify(evaluation_, second, open(first));
    }
    const Value left = open(first);
    const Value right = open(second);
    if (literal_.comparison == Comparison::not_equal) {
      return differs(left, right);
    }
    if (!are_integers(left, right)) {
      return false;
    }
    const Interval gap = gap_for(literal_.comparison);
    if (left.is_open() || right.is_open()) {
      return store().require(store().polynomial(left) - store().polynomial(right), gap);
    }
    const std::strong_ordering order = number(left) <=> number(right);
    return gap.contains(static_cast<int>(std::is_gt(order)) - static_cast<int>(std::is_lt(order)));
  }

  bool linear() {
    const std::vector<Term>& terms = literal_.terms;
    std::size_t solved = 0;
    while (solved < terms.size() && !(is_unbound(terms[solved]) && literal_.computes(solved))) {
      ++solved;
    }
    Integer constant = -literal_.coefficients.back();
    std::vector<Polynomial> open_parts;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (i == solved) {
        continue;
      }
      const Value value = open(terms[i]);
      if (!branch_.restrict(evaluation_, value, Sorts::integer)) {
        return false;
      }
      if (value.is_open()) {
        open_parts.push_back(
            store().polynomial(value).times(Polynomial(literal_.coefficients[i]), budget()));
      } else {
        constant = constant + metered_product(number(value), literal_.coefficients[i], budget());
      }
    }
    Polynomial excess = Polynomial::sum_of(std::move(open_parts));
    excess.shift(constant);
    if (solved < terms.size()) {
      branch_.may_generate_integers = true;
      return branch_.unify(evaluation_, terms[solved],
                           value_of(literal_.coefficients[solved] == 1 ? -excess : excess));
    }
    if (literal_.comparison == Comparison::not_equal) {
      const Value gap = value_of(std::move(excess));
      return differs(gap, Value::small(0));
    }
    const Interval gap = gap_for(literal_.comparison);
    return excess.is_constant() ? gap.contains(excess.constant())
                                : store().require(std::move(excess), gap);
  }

  Value value_of(Polynomial polynomial) {
    return polynomial.is_constant() ? evaluation_.context.pool.integer(polynomial.constant())
                                    : store().define(std::move(polynomial));
  }

  bool differs(Value left, Value right) {
    return left.is_open() || right.is_open()
               ? branch_.split(evaluation_, differ(std::move(store()), left, right), forks_)
               : left != right;
  }

  bool test(Test::Kind kind, Value subject, Value object) {
    const Test test{.kind = kind, .holds = !literal_.negated, .subject = subject, .object = object};
    return subject.is_open() ? store().require(test) : passes(test, evaluation_.context);
  }

  bool like(Value text, Value pattern) {
    return branch_.restrict(evaluation_, text, Sorts::string) &&
           test(Test::Kind::like, text, pattern);
  }

  bool contains(Value list, Value item) {
    if (!branch_.restrict(evaluation_, list, Sorts::list)) {
      return false;
    }
    if (!item.is_open()) {
      return test(Test::Kind::contains, list, item);
    }
    if (list.is_open()) {
      // A store cannot relate an open item to an open list, so only the upper bound goes on.
      evaluation_.imprecision.skipped_test = true;
      branch_.certainty = Certainty::possible;
      return true;
    }
    const Values items = evaluation_.context.pool.items(list);
    return branch_.split(evaluation_, literal_.negated ? none_of(items, item) : one_of(items, item),
                         forks_);
  }

  Stores one_of(Values items, Value item) {
    Stores stores;
    for (const Value candidate : items) {
      if (Store copy = store().fork(); copy.equate(item, candidate)) {
        stores.push_back(std::move(copy));
      }
    }
    return stores;
  }

  Stores none_of(Values items, Value item) {
    Stores stores{store().fork()};
    for (const Value candidate : items) {
      for (Store& part : std::exchange(stores, {})) {
        std::ranges::move(differ(std::move(part), item, candidate), std::back_inserter(stores));
      }
    }
    return stores;
  }

  Evaluation& evaluation_;
  Branch& branch_;
  const Literal& literal_;
  Branches& forks_;
};

}  // namespace

bool apply_builtin(Evaluation& evaluation, Branch& branch, const Literal& literal,
                   Branches& forks) {
  evaluation.context.budget.spend(1);
  return Builtin(evaluation, branch, literal, forks).apply();
}

}  // namespace rtcheck::engine
