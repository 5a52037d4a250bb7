#include "engine/constraints/product_ranges.hpp"

#include <algorithm>

#include "engine/constraints/linearize.hpp"

namespace rtcheck::engine {
namespace {

constexpr int rounds = 3;
/// Ranges with longer ends cost more than they are worth.
constexpr std::size_t max_useful_bits = 4096;

std::map<UnknownId, std::size_t> exponents_of(const Monomial& monomial) {
  std::map<UnknownId, std::size_t> exponents;
  for (const UnknownId factor : monomial) {
    ++exponents[factor];
  }
  return exponents;
}

void narrow(Interval& range, const Interval& other) { range = range.intersect(other); }

void narrow_product(const Monomial& product, MonomialRanges& ranges) {
  Interval result = Interval::exactly(1);
  for (const auto& [factor, exponent] : exponents_of(product)) {
    const Interval& range = ranges[{factor}];
    const std::size_t bits = range.bits();
    result = result.times(
        (bits * product.size() > max_useful_bits ? Interval{} : range).raised(exponent));
  }
  narrow(ranges[product], result);
}

Integer ceil_root(const Integer& value, std::size_t degree) {
  return value > 0 ? floor_root(value - 1, degree) + 1 : -floor_root(-value, degree);
}

/// The bases, of the signs that `known` allows, whose power lies in `range`.
Interval roots_of(Interval range, std::size_t exponent, const Interval& known) {
  if (exponent % 2 == 0) {
    narrow(range, Interval::at_least(0));
  }
  Interval roots;
  if (range.low) {
    roots.low = ceil_root(*range.low, exponent);
  }
  if (range.high) {
    roots.high = -ceil_root(-*range.high, exponent);
  }
  if (exponent % 2 == 1 || roots.is_empty()) {
    return roots;
  }
  const Interval positive = roots.intersect(known);
  const Interval negative = roots.negated().intersect(known);
  if (positive.is_empty() || negative.is_empty()) {
    return positive.is_empty() ? negative : positive;
  }
  return positive.hull(negative);
}

void narrow_factors(const Monomial& product, MonomialRanges& ranges) {
  const Interval range = ranges[product];
  const auto exponents = exponents_of(product);
  const auto radius = range.radius();
  for (const auto& [factor, exponent] : exponents) {
    // A factor is no larger than the product as long as no other factor is zero.
    const auto may_hide_it = [&, factor = factor](UnknownId other) {
      return other != factor && ranges[{other}].contains(0);
    };
    Interval& known = ranges[{factor}];
    if (exponents.size() == 1) {
      narrow(known, roots_of(range, exponent, known));
    } else if (radius && (!range.contains(0) || std::ranges::none_of(product, may_hide_it))) {
      narrow(known, Interval::within(floor_root(*radius, exponent)));
    }
  }
}

/// Beyond Cauchy's bound on its roots, a polynomial in one unknown has its leading term's sign.
void narrow_by_leading_term(const Row& row, MonomialRanges& ranges) {
  const auto& terms = row.form.terms();
  const UnknownId unknown = terms.front().monomial.front();
  Integer largest =
      std::max(magnitude(row.range.low.value_or(0)), magnitude(row.range.high.value_or(0)));
  for (const auto& term : terms) {
    if (term.monomial.front() != unknown || term.monomial.back() != unknown) {
      return;
    }
    largest = std::max(largest, magnitude(term.coefficient));
  }
  const bool rises_right = terms.back().coefficient.sign() > 0;
  const bool rises_left = rises_right == (terms.back().monomial.size() % 2 == 0);
  if (rises_right ? row.range.high : row.range.low) {
    narrow(ranges[{unknown}], Interval::at_most(largest + 1));
  }
  if (rises_left ? row.range.high : row.range.low) {
    narrow(ranges[{unknown}], Interval::at_least(-largest - 1));
  }
}

/// Narrows every range to what the rows allow, read as linear. False if they allow nothing.
bool narrow_linearly(Linearized linear, MonomialRanges& ranges, LinearSolver& solver) {
  std::vector<LinearForm> forms;
  for (const auto& [monomial, range] : ranges) {
    forms.push_back({{.dimension = linear.dimension_of(monomial)}});
    linear.system.rows.push_back({.form = forms.back(), .range = range});
  }
  const auto found = solver.ranges(linear.system, forms);
  if (found) {
    std::ranges::copy(*found, std::views::values(ranges).begin());
  }
  return found.has_value();
}

}  // namespace

std::optional<MonomialRanges> product_ranges(std::span<const Row> rows, Context& context) {
  const Linearized linear = linearize(rows);
  MonomialRanges ranges;
  for (const Monomial& monomial : linear.monomials) {
    context.budget.spend((8 * monomial.size()) + linear.monomials.size());
    ranges[monomial];
    for (const UnknownId factor : monomial) {
      ranges[{factor}];
    }
  }
  for (const Row& row : rows) {
    narrow_by_leading_term(row, ranges);
    if (row.form.terms().size() == 1) {
      narrow(ranges[row.form.terms().front().monomial], row.range);
    }
  }
  MonomialRanges settled;
  for (int round = 0; round < rounds; ++round) {
    for (const Monomial& monomial : linear.monomials) {
      if (monomial.size() > 1) {
        context.budget.spend(16 * monomial.size());
        narrow_product(monomial, ranges);
        narrow_factors(monomial, ranges);
      }
    }
    if (ranges == settled) {
      break;
    }
    if (std::ranges::any_of(std::views::values(ranges), &Interval::is_empty) ||
        !narrow_linearly(linear, ranges, context.linear)) {
      return std::nullopt;
    }
    settled = ranges;
  }
  return ranges;
}

}  // namespace rtcheck::engine
