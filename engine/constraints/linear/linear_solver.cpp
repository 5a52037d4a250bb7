#include "engine/constraints/linear/linear_solver.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

using State = DenseRows::State;

std::uint64_t closure_cost(const LinearSystem& system) {
  const std::size_t size = system.dimensions;
  return 2 + system.rows.size() + (size * size * size / 8);
}

}  // namespace

std::optional<Octagon> LinearSolver::as_octagon(const LinearSystem& system) {
  if (!Octagon::can_hold(system)) {
    return std::nullopt;
  }
  budget_->spend(closure_cost(system));
  return Octagon(system);
}

bool LinearSolver::has_point(const LinearSystem& system) {
  return has_point(DenseRows(system, system.dimensions, *budget_), system);
}

/// `rows` have a point exactly if the system has one.
bool LinearSolver::has_point(DenseRows rows, const LinearSystem& system) {
  rows.eliminate(0, system.dimensions);
  return rows.state() == State::exact || (rows.state() != State::empty && sample(system));
}

std::optional<std::vector<Interval>> LinearSolver::eliminated_ranges(
    const LinearSystem& system, std::span<const LinearForm> forms) {
  if (forms.empty()) {
    return has_point(system) ? std::optional(std::vector<Interval>()) : std::nullopt;
  }
  const DenseRows rows(system, system.dimensions + 1, *budget_);
  std::vector<Interval> result;
  for (LinearForm form : forms) {
    DenseRows measured = rows;
    form.push_back({.dimension = system.dimensions, .coefficient = -1});
    measured.add({.form = std::move(form), .range = Interval::exactly(0)});
    measured.eliminate(0, system.dimensions);
    if (measured.state() != State::exact) {
      return measured.state() == State::empty ? std::nullopt : isl_.ranges(system, forms);
    }
    const std::vector<LinearRow> left = measured.rows();
    result.push_back(left.empty() ? Interval{} : left.front().range);
  }
  return result;
}

std::optional<std::vector<Interval>> LinearSolver::ranges(const LinearSystem& system,
                                                          std::span<const LinearForm> forms) {
  const auto octagon =
      std::ranges::all_of(forms, Octagon::can_measure) ? as_octagon(system) : std::nullopt;
  if (!octagon) {
    return eliminated_ranges(system, forms);
  }
  if (octagon->is_empty()) {
    return std::nullopt;
  }
  std::vector<Interval> result;
  result.reserve(forms.size());
  for (const LinearForm& form : forms) {
    result.push_back(octagon->range(form));
  }
  return result;
}

std::optional<LinearSystem> LinearSolver::project(const LinearSystem& system, std::size_t kept) {
  const auto octagon = as_octagon(system);
  if (!octagon) {
    return project_briefly(system, kept);
  }
  return octagon->is_empty() ? std::nullopt : std::optional(octagon->project(kept));
}

std::optional<LinearSystem> LinearSolver::project_briefly(const LinearSystem& system,
                                                          std::size_t kept) {
  DenseRows rows(system, system.dimensions, *budget_);
  rows.eliminate(kept, system.dimensions);
  if (rows.state() == State::exact) {
    if (!has_point(rows, system)) {
      return std::nullopt;
    }
    rows.simplify();
  }
  switch (rows.state()) {
    case State::exact: return LinearSystem{.dimensions = kept, .rows = rows.rows()};
    case State::empty: return std::nullopt;
    default: return isl_.project(system, kept);
  }
}

std::optional<Point> LinearSolver::sample(const LinearSystem& system) {
  DenseRows rows(system, system.dimensions, *budget_);
  DenseRows::Trail trail;
  rows.eliminate(0, system.dimensions, &trail);
  if (rows.state() == State::empty) {
    return std::nullopt;
  }
  auto point = rows.state() == State::stuck ? std::nullopt : rows.retrace(trail);
  return point ? std::move(point) : isl_.sample(system);
}

}  // namespace rtcheck::engine
