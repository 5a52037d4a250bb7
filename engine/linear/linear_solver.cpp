#include "engine/linear/linear_solver.hpp"

#include <algorithm>

namespace rtcheck::engine {
namespace {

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

std::optional<std::vector<Interval>> LinearSolver::ranges(const LinearSystem& system,
                                                          std::span<const LinearForm> forms) {
  const auto octagon =
      std::ranges::all_of(forms, Octagon::can_measure) ? as_octagon(system) : std::nullopt;
  if (!octagon) {
    return isl_.ranges(system, forms);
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
    return isl_.project(system, kept);
  }
  return octagon->is_empty() ? std::nullopt : std::optional(octagon->project(kept));
}

std::optional<Point> LinearSolver::sample(const LinearSystem& system) {
  const auto octagon = as_octagon(system);
  if (!octagon) {
    return isl_.sample(system);
  }
  budget_->spend(system.dimensions * closure_cost(system));
  return octagon->is_empty() ? std::nullopt : std::optional(octagon->sample());
}

}  // namespace rtcheck::engine
