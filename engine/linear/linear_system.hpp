#pragma once

#include <cstddef>
#include <vector>

#include "engine/number/interval.hpp"

namespace rtcheck::engine {

struct LinearTerm {
  std::size_t dimension = 0;
  Integer coefficient = 1;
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

}  // namespace rtcheck::engine
