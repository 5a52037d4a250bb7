#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/base/interval.hpp"

namespace rtcheck::engine {

struct LinearTerm {
  std::size_t dimension = 0;
  Integer coefficient = 1;

  friend auto operator<=>(const LinearTerm&, const LinearTerm&) = default;
};

/// A sum in which each dimension stands at most once.
using LinearForm = std::vector<LinearTerm>;

struct LinearRow {
  LinearForm form;
  Interval range;
};

/// The integer points that satisfy every row.
struct LinearSystem {
  std::size_t dimensions = 0;
  std::vector<LinearRow> rows{};
};

using Point = std::vector<Integer>;

/// `form + factor * other`. The terms of `form` are in ascending order, and so are the result's.
LinearForm plus(LinearForm form, const LinearForm& other, const Integer& factor = 1);
/// The form with `meanings[i]` substituted for dimension `i`.
LinearForm substituted(const LinearForm& form, std::span<const LinearForm> meanings);
/// The multiple of a form whose coefficients are coprime, the first one positive.
LinearForm primitive(LinearForm form);
/// The constraint `form` in `range`, restated over `primitive(form)`. The form must not be empty.
LinearRow primitive(const LinearForm& form, const Interval& range);
Integer coefficient_of(const LinearForm& form, std::size_t dimension);
Integer value_at(const LinearForm& form, std::span<const Integer> point);

}  // namespace rtcheck::engine
