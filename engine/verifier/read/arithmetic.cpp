#include "engine/verifier/read/arithmetic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "engine/text/limits.hpp"

namespace rtcheck::engine::read {
namespace {

bool is_simple(const Expression& expression) { return expression.operands.empty(); }

}  // namespace

Term Arithmetic::fresh(std::string_view stem) {
  const Term term = draft_.variable(fmt::format("_{}{}", stem, ++temporaries_));
  draft_.rule.variables.back().sorts = domain_;
  return term;
}

Term Arithmetic::term(const Expression& expression) {
  switch (expression.form) {
    case Expression::Form::constant: return draft_.constant(expression.value);
    case Expression::Form::wildcard: return fresh("");
    case Expression::Form::variable: {
      const auto [entry, is_new] = variables_.try_emplace(expression.name);
      if (is_new) {
        entry->second = draft_.variable(expression.name);
        draft_.rule.variables.back().sorts = domain_;
      }
      return entry->second;
    }
    default: return term(sum(expression));
  }
}

Term Arithmetic::term(Sum sum) {
  if (sum.terms.empty()) {
    return draft_.constant(reader_.pool.integer(sum.constant));
  }
  const Term result = fresh("e");
  sum.terms.emplace_back(result, -1);
  require(sum, Comparison::equal);
  return result;
}

void Arithmetic::compare(const Expression& left, Comparison comparison, const Expression& right) {
  const auto is_ordered = [&](const Expression& side) {
    return side.form != Expression::Form::constant || side.value.is_integer();
  };
  if (is_simple(left) && is_simple(right) &&
      (!is_ordering(comparison) || (is_ordered(left) && is_ordered(right)))) {
    const Term first = term(left);
    const Term second = term(right);
    draft_.rule.body.push_back(
        {.kind = Literal::Kind::compare, .terms = {first, second}, .comparison = comparison});
    return;
  }
  Sum excess = sum(left);
  add(excess, sum(right), -1, right.span);
  require(excess, comparison);
}

void Arithmetic::require(const Sum& sum, Comparison comparison) {
  Literal literal{.kind = Literal::Kind::linear, .comparison = comparison};
  for (const auto& [term, coefficient] : sum.terms) {
    if (coefficient != 0) {
      literal.terms.push_back(term);
      literal.coefficients.push_back(coefficient);
    } else if (domain_ != Sorts::integer) {
      draft_.rule.body.push_back(
          {.kind = Literal::Kind::has_sort, .terms = {term}, .sorts = Sorts::integer});
    }
  }
  literal.coefficients.push_back(-sum.constant);
  draft_.rule.body.push_back(std::move(literal));
}

Arithmetic::Sum Arithmetic::sum(const Expression& expression) {
  Sum total;
  switch (expression.form) {
    case Expression::Form::constant:
      if (expression.value.is_integer()) {
        return {.constant = reader_.pool.number(expression.value)};
      }
      reader_.diagnostics.error(expression.span, "this is not an integer",
                                "only integers are added, multiplied and ordered");
      return total;
    case Expression::Form::sum:
    case Expression::Form::negative:
      for (const Expression& operand : expression.operands) {
        add(total, sum(operand), expression.form == Expression::Form::sum ? 1 : -1, operand.span);
      }
      return total;
    case Expression::Form::product:
      total.constant = 1;
      for (const Expression& operand : expression.operands) {
        total = product(total, sum(operand), expression.span);
      }
      return total;
    case Expression::Form::power: return power(expression);
    default: return {.terms = {{term(expression), 1}}};
  }
}

void Arithmetic::add(Sum& total, const Sum& part, const Integer& factor, Span span) {
  const auto scaled = [&](const Integer& number) {
    if (number.bits() + factor.bits() <= max_integer_bits) {
      return number * factor;
    }
    reader_.diagnostics.error(span, fmt::format("this has more than {} bits", max_integer_bits),
                              "use smaller numbers");
    return Integer();
  };
  total.constant = total.constant + scaled(part.constant);
  for (const auto& [term, coefficient] : part.terms) {
    auto same = std::ranges::find(total.terms, term, [](const auto& pair) { return pair.first; });
    if (same == total.terms.end()) {
      same = total.terms.emplace(same, term, 0);
    }
    same->second = same->second + scaled(coefficient);
  }
}

Arithmetic::Sum Arithmetic::product(const Sum& left, const Sum& right, Span span) {
  Sum result;
  if (left.terms.empty() || right.terms.empty()) {
    add(result, left.terms.empty() ? right : left,
        left.terms.empty() ? left.constant : right.constant, span);
    return result;
  }
  const auto factor = [&](const Sum& sum) {
    const bool is_variable = sum.terms.size() == 1 && sum.terms[0].second == 1 && sum.constant == 0;
    return is_variable ? sum.terms[0].first : term(sum);
  };
  const Term first = factor(left);
  const Term second = &left == &right ? first : factor(right);
  result.terms.emplace_back(fresh("t"), 1);
  draft_.rule.body.push_back(
      {.kind = Literal::Kind::product, .terms = {first, second, result.terms[0].first}});
  return result;
}

Arithmetic::Sum Arithmetic::power(const Expression& expression) {
  const Sum base = sum(expression.operands[0]);
  const Sum written = sum(expression.operands[1]);
  const auto exponent = static_cast<std::size_t>(written.constant.to_int64().value_or(-1));
  Sum result{.constant = 1};
  if (!written.terms.empty() || exponent > max_exponent) {
    reader_.diagnostics.error(expression.operands[1].span,
                              fmt::format("an exponent is a constant from 0 to {}", max_exponent),
                              "for a growing power, define a relation that multiplies");
    return result;
  }
  if (exponent == 0) {
    // The base must still be an integer.
    add(result, base, 0, expression.span);
  }
  for (std::size_t bit = std::bit_floor(exponent); bit != 0; bit /= 2) {
    result = product(result, result, expression.span);
    if ((exponent & bit) != 0) {
      result = product(result, base, expression.span);
    }
  }
  return result;
}

}  // namespace rtcheck::engine::read
