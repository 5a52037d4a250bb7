#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/constraints/tuple.hpp"

namespace rtcheck::engine {

/// A stretch of integers, in cells of equal size.
struct Axis {
  Integer first = 0;
  Integer cell = 1;
  std::size_t cells = 1;

  [[nodiscard]] Integer start_of(std::size_t index) const {
    return first + (cell * static_cast<std::int64_t>(index));
  }
};

/// The projection of some tuples onto two integer columns.
class Shadow {
 public:
  /// `is_lower` says which way to err where products cannot be projected exactly.
  Shadow(std::span<const Tuple> tuples, std::array<std::size_t, 2> columns, bool is_lower,
         Context& context);

  /// For each tuple, the range of one of the two columns.
  [[nodiscard]] std::vector<Interval> ranges(std::size_t axis) const;
  /// That column's value at some points of each tuple, among them the other column's extremes.
  [[nodiscard]] std::vector<Interval> corners(std::size_t axis) const;
  /// Row by row from the least `y`: whether each cell holds a point. Polynomials are tried at the
  /// first point of a cell.
  [[nodiscard]] std::vector<bool> raster(const Axis& x, const Axis& y) const;

 private:
  struct Piece {
    Tuple tuple;
    LinearSystem system;
    std::vector<Interval> ranges;
  };

  [[nodiscard]] bool meets(const Piece& piece, const Interval& x, const Interval& y) const;

  Context* context_;
  std::vector<Piece> pieces_;
};

/// An axis that shows all the finite ends, and some way along an infinite one.
Axis axis_for(std::span<const Interval> ranges);
Axis axis_between(const Integer& low, const Integer& high);

}  // namespace rtcheck::engine
