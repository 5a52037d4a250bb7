#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/constraints/linear/linear_solver.hpp"

namespace rtcheck::engine {

/// A convex set of integer points with `width` coordinates. Further dimensions of its system are
/// existential.
struct Region {
  std::size_t width = 0;
  LinearSystem system{.dimensions = width};

  [[nodiscard]] bool has_strides() const { return system.dimensions > width; }
};

/// One form for each of `count` dimensions from `first` on, consisting of that dimension alone.
std::vector<LinearForm> axes(std::size_t first, std::size_t count);
/// Adds `count` dimensions to a system, and returns their axes.
std::vector<LinearForm> new_axes(LinearSystem& system, std::size_t count);
std::vector<LinearForm> joined(std::vector<LinearForm> first, std::span<const LinearForm> second);
/// Requires that the values of the forms are a point of the region.
void constrain(LinearSystem& system, std::span<const LinearForm> forms, const Region& region);
/// Requires that the values of the forms are the point.
void constrain(LinearSystem& system, std::span<const LinearForm> forms, const Point& point);
/// Requires that two lists of forms have the same values.
void equate(LinearSystem& system, std::span<const LinearForm> first,
            std::span<const LinearForm> second);

/// Set operations on regions. An optional result is absent where the region would be empty.
class Regions {
 public:
  explicit Regions(LinearSolver& solver) : solver_(&solver) {}

  [[nodiscard]] LinearSolver& solver() const { return *solver_; }
  [[nodiscard]] Budget& budget() const { return solver_->budget(); }

  std::optional<Region> shadow(const LinearSystem& system, std::size_t width);
  /// The values that the forms take together.
  std::optional<Region> values_of(const LinearSystem& system, std::span<const LinearForm> forms);
  /// The image of `from` under a relation, whose first coordinates are those of `from`.
  std::optional<Region> image(const Region& from, const Region& relation);
  /// A point of `from` that the relation links to `to`.
  std::optional<Point> predecessor(const Region& from, const Region& relation, const Point& to);
  std::optional<Point> sample(const Region& region);

  /// The range of a region of one coordinate. With no coordinates, its one point counts as zero.
  Interval range_of(const Region& region);
  bool contains(const Region& region, const Point& point);
  bool includes(const Region& outer, const Region& inner);
  /// Whether the parts together hold all of the region.
  bool covers(std::span<const Region* const> parts, const Region& region);
  /// The difference, as non-empty regions that may have redundant rows.
  std::vector<Region> subtract(const Region& region, const Region& removed);
  /// The union, if it is found to be one region.
  std::optional<Region> merge(const Region& first, const Region& second);
  /// The same points, without strides if a few regions can hold them. Strides make every later
  /// operation far more costly.
  std::vector<Region> spread(Region region);
  /// The same points in fewer regions.
  std::vector<Region> tidy(std::vector<Region> regions);

 private:
  std::vector<Region> differences(Region region, const Region& removed);

  LinearSolver* solver_;
};

}  // namespace rtcheck::engine
