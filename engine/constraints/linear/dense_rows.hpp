#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/budget.hpp"
#include "engine/constraints/linear/linear_system.hpp"

namespace rtcheck::engine {

/// A linear system in machine integers, from which dimensions are eliminated one at a time.
///
/// Eliminating a dimension is exact over the integers if all its lower bounds, or all its upper
/// bounds, have the coefficient one (Pugh's Omega test). Otherwise it may admit more points.
class DenseRows {
 public:
  /// `relaxed` may admit more points than the system has. `stuck` follows an overflow or too many
  /// rows, and says nothing about the system.
  enum class State : std::uint8_t { exact, relaxed, empty, stuck };
  /// The rows that bounded each eliminated dimension, oldest first.
  using Trail = std::vector<std::pair<std::size_t, std::vector<std::int64_t>>>;

  DenseRows(const LinearSystem& system, std::size_t dimensions, Budget& budget);

  [[nodiscard]] State state() const { return state_; }
  void add(const LinearRow& row);
  /// Eliminates the dimensions from `first` up to `last`.
  void eliminate(std::size_t first, std::size_t last, Trail* trail = nullptr);
  /// Finds a point by back-substitution: each dimension of the trail gets the value nearest zero
  /// that the later ones allow. That can fail only if the elimination was not exact.
  [[nodiscard]] std::optional<Point> retrace(const Trail& trail) const;
  /// Substitutes the equations into the other rows, and drops the bounds that others imply.
  void simplify();
  [[nodiscard]] std::vector<LinearRow> rows() const;

 private:
  /// One row: the low end, the high end, and the coefficients: coprime, and the first one positive.
  using Cells = std::span<std::int64_t>;

  [[nodiscard]] bool is_open() const { return state_ <= State::relaxed; }
  [[nodiscard]] std::size_t count() const { return cells_.size() / stride_; }
  Cells row(std::size_t index) { return Cells(cells_).subspan(index * stride_, stride_); }
  Cells append_row();
  void settle_last_row();
  void add_combination(Cells first, Cells second, std::size_t cell);
  std::optional<std::size_t> choose_cell(std::size_t first, std::size_t last);
  std::vector<std::int64_t> take_rows_with(std::size_t cell);
  void eliminate_cell(std::size_t cell, Trail* trail);
  void substitute_equations();
  bool is_implied(std::size_t index, std::size_t end);

  Budget* budget_;
  std::size_t stride_;
  std::vector<std::int64_t> cells_;
  State state_ = State::exact;
};

}  // namespace rtcheck::engine
