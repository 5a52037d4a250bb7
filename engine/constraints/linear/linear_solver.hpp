#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/budget.hpp"
#include "engine/constraints/linear/dense_rows.hpp"
#include "engine/constraints/linear/isl_sets.hpp"
#include "engine/constraints/linear/octagon.hpp"

namespace rtcheck::engine {

/// Exact answers about the integer points of a linear system: from an octagon or from elimination
/// in machine integers where those are exact, and from isl otherwise. An optional result is empty
/// when the system has no point.
class LinearSolver {
 public:
  explicit LinearSolver(Budget& budget) : budget_(&budget), isl_(budget) {}

  bool has_point(const LinearSystem& system);
  std::optional<std::vector<Interval>> ranges(const LinearSystem& system,
                                              std::span<const LinearForm> forms);
  /// The projection onto the first `kept` dimensions. Any further dimensions of the result are
  /// existential: they express strides.
  std::optional<LinearSystem> project(const LinearSystem& system, std::size_t kept);
  /// Like `project`, but in as few rows as it can.
  std::optional<LinearSystem> project_briefly(const LinearSystem& system, std::size_t kept);
  /// The complement of that projection, as a union of systems of the same form.
  std::vector<LinearSystem> complement(const LinearSystem& system, std::size_t kept) {
    return isl_.complement(system, kept);
  }
  /// One system for the union of two projections, if isl finds one.
  std::optional<LinearSystem> coalesce(const LinearSystem& first, const LinearSystem& second,
                                       std::size_t kept) {
    return isl_.coalesce(first, second, kept);
  }
  std::optional<Point> sample(const LinearSystem& system);
  /// The system as a closed octagon; nothing unless `Octagon::can_hold` it.
  std::optional<Octagon> as_octagon(const LinearSystem& system);

  [[nodiscard]] Budget& budget() const { return *budget_; }

 private:
  bool has_point(DenseRows rows, const LinearSystem& system);
  std::optional<std::vector<Interval>> eliminated_ranges(const LinearSystem& system,
                                                         std::span<const LinearForm> forms);

  Budget* budget_;
  IslSets isl_;
};

}  // namespace rtcheck::engine
