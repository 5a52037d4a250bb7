#include "engine/constraints/linear/linear_system.hpp"

#include <algorithm>

namespace rtcheck::engine {

LinearForm plus(LinearForm form, const LinearForm& other, const Integer& factor) {
  for (const auto& [dimension, coefficient] : other) {
    auto place = std::ranges::find_if(
        form, [&, wanted = dimension](const LinearTerm& term) { return term.dimension >= wanted; });
    if (place == form.end() || place->dimension != dimension) {
      place = form.insert(place, {.dimension = dimension, .coefficient = 0});
    }
    place->coefficient = place->coefficient + (coefficient * factor);
    if (place->coefficient == 0) {
      form.erase(place);
    }
  }
  return form;
}

LinearForm substituted(const LinearForm& form, std::span<const LinearForm> meanings) {
  LinearForm sum;
  sum.reserve(form.size());
  for (const auto& [dimension, coefficient] : form) {
    sum = plus(std::move(sum), meanings[dimension], coefficient);
  }
  return sum;
}

LinearForm primitive(LinearForm form) {
  Integer factor = 0;
  for (const LinearTerm& term : form) {
    factor = gcd(factor, term.coefficient);
  }
  factor = factor * (form.empty() ? 1 : form.front().coefficient.sign());
  for (LinearTerm& term : form) {
    term.coefficient = floor_divide(term.coefficient, factor);
  }
  return form;
}

LinearRow primitive(const LinearForm& form, const Interval& range) {
  LinearForm normal = primitive(form);
  const Integer factor = floor_divide(form.front().coefficient, normal.front().coefficient);
  return {.form = std::move(normal), .range = range.divided(factor)};
}

Integer coefficient_of(const LinearForm& form, std::size_t dimension) {
  const auto term = std::ranges::find(form, dimension, &LinearTerm::dimension);
  return term == form.end() ? 0 : term->coefficient;
}

Integer value_at(const LinearForm& form, std::span<const Integer> point) {
  Integer sum;
  for (const auto& [dimension, coefficient] : form) {
    sum = sum + (coefficient * point[dimension]);
  }
  return sum;
}

}  // namespace rtcheck::engine
