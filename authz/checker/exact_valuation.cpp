#include "authz/checker/exact_valuation.hpp"

#include <algorithm>

#include "engine/base/budget.hpp"

namespace rtcheck::authz {
namespace {

using engine::Sorts;
using engine::Value;
using policy::Comparison;
using policy::Expression;
using policy::Formula;
using policy::Operator;

std::size_t length_of(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

std::size_t words_in(const mpz_class& number) { return mpz_size(number.get_mpz_t()); }

/// False if the result is longer than the engine would compute. That happens only on a branch
/// that the proof does not take.
bool apply(mpz_class& total, Operator operation, const mpz_class& operand) {
  switch (operation) {
    case Operator::add: total += operand; break;
    case Operator::subtract: total -= operand; break;
    case Operator::multiply: total *= operand; break;
    case Operator::divide:
      mpz_fdiv_q(total.get_mpz_t(), total.get_mpz_t(), operand.get_mpz_t());
      break;
    case Operator::modulo:
      mpz_fdiv_r(total.get_mpz_t(), total.get_mpz_t(), operand.get_mpz_t());
      break;
    case Operator::power:
      if ((length_of(total) - 1) * operand.get_ui() > engine::max_integer_bits) {
        return false;
      }
      mpz_pow_ui(total.get_mpz_t(), total.get_mpz_t(), operand.get_ui());
  }
  return length_of(total) <= 2 * engine::max_integer_bits;
}

}  // namespace

void ExactValuation::repeat(Value count, engine::Values strides, Applications applications) {
  strides_ = strides;
  count_ = datum(count).number;
  skipped_ = applications == Applications::first ? 0 : 1;
  following_ = skipped_ * (count_ - 2);
}

void ExactValuation::spend(std::size_t steps) const {
  if (steps > *bindings_.steps_left) {
    throw engine::Interrupted(engine::Interruption::budget);
  }
  *bindings_.steps_left -= steps;
}

ExactValuation::Datum ExactValuation::datum(Value value) const {
  if (!value.is_integer()) {
    return {.sort = value.sort(), .other = value};
  }
  const engine::Integer number = bindings_.pool->number(value);
  if (const auto small = number.to_int64()) {
    return {.sort = Sorts::integer, .number = *small};
  }
  mpz_class size;
  const auto words = number.big_words();
  spend(words.size() / 32);
  mpz_import(size.get_mpz_t(), words.size(), -1, sizeof(words[0]), 0, 0, words.data());
  return {.sort = Sorts::integer, .number = size * number.sign()};
}

/// The value after `times` strides. Values other than integers do not change.
ExactValuation::Datum ExactValuation::moved(Value value, Value stride,
                                            const mpz_class& times) const {
  Datum result = datum(value);
  if (result.sort == Sorts::integer) {
    const mpz_class step = datum(stride).number;
    result.number += times * step;
    spend((words_in(times) + words_in(step)) / 2);
    result.slope = following_ == 0 ? 0 : step;
  }
  return result;
}

/// Call before applying the operation to the numbers. False if the result is not linear.
bool ExactValuation::apply_to_slope(Datum& total, Operator operation, const Datum& operand) const {
  if (operation == Operator::add || operation == Operator::subtract) {
    return apply(total.slope, operation, operand.slope);
  }
  if (operation == Operator::multiply) {
    const bool is_line = total.slope == 0 || operand.slope == 0;
    total.slope = (total.slope * operand.number) + (total.number * operand.slope);
    return is_line;
  }
  if (operation == Operator::power) {
    total.slope *= operand.number;
    return operand.number <= 1;
  }
  // If the quotient is linear then so is the remainder, and it is in range at both ends.
  mpz_class first = total.number;
  mpz_class last = total.number + (following_ * total.slope);
  apply(first, Operator::divide, operand.number);
  apply(last, Operator::divide, operand.number);
  const mpz_class rise = (last - first) / following_;
  total.slope = operation == Operator::divide ? rise : total.slope - (rise * operand.number);
  return rise * following_ == last - first;
}

ExactValuation::Datum ExactValuation::evaluate(const Expression& expression) const {
  if (expression.kind == Expression::Kind::variable && !strides_.empty()) {
    return moved(bindings_.name(expression), strides_[engine::index_of(expression.variable)],
                 skipped_);
  }
  if (expression.kind != Expression::Kind::chain) {
    return datum(bindings_.name(expression));
  }
  Datum total{.sort = Sorts::integer};
  for (const Expression& operand : expression.operands) {
    const Datum next = evaluate(operand);
    const bool moves = total.slope != 0 || next.slope != 0;
    const std::size_t words = words_in(total.number) + words_in(total.slope);
    const bool has_value = next.sort == Sorts::integer &&
                           (!moves || apply_to_slope(total, operand.joined_by, next)) &&
                           apply(total.number, operand.joined_by, next.number);
    const bool is_sum =
        operand.joined_by == Operator::add || operand.joined_by == Operator::subtract;
    spend((std::max(words, words_in(total.number)) + (moves ? words_in(following_) : 0)) /
          (is_sum ? 32 : 2));
    if (!has_value) {
      return {};
    }
  }
  return total;
}

std::optional<bool> ExactValuation::compare(const Datum& left, Comparison comparison,
                                            const Datum& right) const {
  const bool are_integers = left.sort == Sorts::integer && right.sort == Sorts::integer;
  if (left.sort == Sorts::nothing || right.sort == Sorts::nothing ||
      (is_ordering(comparison) && !are_integers)) {
    return std::nullopt;
  }
  if (!are_integers) {
    return (left.sort == right.sort && left.other == right.other) ==
           (comparison == Comparison::equal);
  }
  spend(left.slope == right.slope ? 0 : words_in(following_) / 2);
  const int first = std::clamp(cmp(left.number, right.number), -1, 1);
  const int last =
      left.slope == right.slope
          ? first
          : sgn(left.number - right.number + (following_ * (left.slope - right.slope)));
  const bool is_steady = first == last || (is_ordering(comparison) &&
                                           holds(comparison, first) == holds(comparison, last));
  return is_steady ? std::optional(holds(comparison, first)) : std::nullopt;
}

bool ExactValuation::relates(const AttributeValue& own, int age, Comparison comparison,
                             const Expression& expression) const {
  const Datum other = evaluate(expression);
  return own.value.sort() == other.sort &&
         compare(moved(own.value, own.stride, skipped_ + 1 - count_ - age), comparison, other) ==
             true;
}

bool ExactValuation::relates(Value attribute, Comparison comparison,
                             const Expression& expression) const {
  const Datum other = evaluate(expression);
  return attribute.sort() == other.sort && compare(datum(attribute), comparison, other) == true;
}

std::optional<bool> ExactValuation::test(const Formula& formula) const {
  const Datum subject = evaluate(formula.operands[0]);
  if (formula.kind == Formula::Kind::contains) {
    const Datum wanted = evaluate(formula.operands[1]);
    if (subject.sort != Sorts::list || wanted.sort == Sorts::nothing || wanted.slope != 0) {
      return std::nullopt;
    }
    return std::ranges::any_of(bindings_.pool->items(subject.other), [&](Value item) {
      return compare(datum(item), Comparison::equal, wanted) == true;
    });
  }
  // A comparison has one other operand, and `in [...]` holds if it holds for any.
  bool lacks_a_value = false;
  for (const Expression& operand : std::span(formula.operands).subspan(1)) {
    const std::optional<bool> truth = compare(subject, formula.comparison, evaluate(operand));
    if (truth == true) {
      return true;
    }
    lacks_a_value |= !truth.has_value();
  }
  return lacks_a_value ? std::nullopt : std::optional(false);
}

}  // namespace rtcheck::authz
