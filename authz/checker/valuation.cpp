#include "authz/checker/valuation.hpp"

#include <algorithm>

namespace rtcheck::authz {
namespace {

using engine::Value;
using policy::Comparison;
using policy::Expression;
using policy::Formula;
using policy::Operator;

/// False on overflow.
bool apply_to_word(std::int64_t& total, Operator operation, std::int64_t operand) {
  if (operation == Operator::add) {
    return !__builtin_add_overflow(total, operand, &total);
  }
  if (operation == Operator::multiply) {
    return !__builtin_mul_overflow(total, operand, &total);
  }
  if (operation == Operator::subtract) {
    return !__builtin_sub_overflow(total, operand, &total);
  }
  if (operation != Operator::power) {
    if (operand <= 0) {
      return false;
    }
    const std::int64_t rest = total % operand;
    total = operation == Operator::divide ? (total / operand) - (rest < 0 ? 1 : 0)
                                          : rest + (rest < 0 ? operand : 0);
    return true;
  }
  const std::int64_t base = std::exchange(total, 1);
  for (std::int64_t done = 0; done < operand; ++done) {
    if (done == std::numeric_limits<std::int64_t>::digits ||
        __builtin_mul_overflow(total, base, &total)) {
      return false;
    }
  }
  return true;
}

/// Nullopt for a missing value, a large integer, or an ordering of non-integers.
std::optional<bool> compare_words(Value left, Comparison comparison, Value right) {
  if (left.is_small() && right.is_small()) {
    return holds(comparison, left.as_small() - right.as_small());
  }
  if (is_ordering(comparison) || !left.is_constant() || !right.is_constant() ||
      (left.is_integer() && right.is_integer())) {
    return std::nullopt;
  }
  return (left == right) == (comparison == Comparison::equal);
}

[[gnu::noinline]] std::optional<bool> test_exactly(const Bindings& bindings,
                                                   const Formula& formula) {
  return ExactValuation(bindings).test(formula);
}

}  // namespace

[[gnu::flatten, gnu::noinline]] Value Valuation::compute(const Expression& chain) const {
  std::int64_t total = 0;
  for (const Expression& operand : chain.operands) {
    const Value next = word(operand);
    if (!next.is_small() || !apply_to_word(total, operand.joined_by, next.as_small())) {
      return Value::unbound();
    }
  }
  return Value::fits_small(total) ? Value::small(total) : Value::unbound();
}

std::optional<bool> Valuation::test_words(const Formula& formula) const {
  const Value subject = word(formula.operands[0]);
  if (formula.kind == Formula::Kind::contains) {
    const Value wanted = word(formula.operands[1]);
    if (subject.sort() != engine::Sorts::list || !wanted.is_constant() ||
        wanted.kind() == Value::Kind::big_integer) {
      return std::nullopt;
    }
    return std::ranges::count(bindings_.pool->items(subject), wanted) > 0;
  }
  // A comparison has one other operand, and `in [...]` holds if it holds for any.
  for (const Expression& operand : std::span(formula.operands).subspan(1)) {
    if (const auto truth = compare_words(subject, formula.comparison, word(operand));
        truth != false) {
      return truth;
    }
  }
  return false;
}

[[gnu::flatten, gnu::noinline]] std::optional<bool> Valuation::test(const Formula& formula) const {
  if (formula.kind == Formula::Kind::like) {
    const Value subject = name(formula.operands[0]);
    return subject.is_string() ? std::optional(is_like(subject, formula.operands[1].value))
                               : std::nullopt;
  }
  if (repeated_ != nullptr) {
    return repeated_->test(formula);
  }
  const std::optional<bool> truth = test_words(formula);
  return truth ? truth : test_exactly(bindings_, formula);
}

bool Valuation::relates(Value attribute, Comparison comparison,
                        const Expression& expression) const {
  if (repeated_ != nullptr) {
    return repeated_->relates(attribute, comparison, expression);
  }
  const Value other = word(expression);
  const std::optional<bool> truth = compare_words(attribute, comparison, other);
  return truth ? *truth && attribute.sort() == other.sort()
               : ExactValuation(bindings_).relates(attribute, comparison, expression);
}

// On a mismatch, the latest star takes one more byte.
[[gnu::noinline]] bool Valuation::is_like(Value text, Value pattern) const {
  const std::string_view have = bindings_.pool->text(text);
  const std::string_view want = bindings_.pool->text(pattern);
  std::size_t next = 0;
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  for (std::size_t at = 0; at < have.size();) {
    if (next < want.size() && want[next] == '*') {
      retry = {at, ++next};
    } else if (next < want.size() && want[next] == have[at]) {
      ++next;
      ++at;
    } else if (retry) {
      at = ++retry->first;
      next = retry->second;
    } else {
      return false;
    }
  }
  return want.find_first_not_of('*', next) == std::string_view::npos;
}

}  // namespace rtcheck::authz
