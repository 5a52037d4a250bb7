#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/constraints/linear/linear_system.hpp"

namespace rtcheck::engine {

/// A conjunction of constraints `±x ±y <= c` over the integers, kept tightly closed: every bound
/// is reached by an integer point. That makes emptiness, projection and inclusion exact.
class Octagon {
 public:
  /// A dimension plus an offset, or without a source the offset alone.
  struct Assignment {
    std::optional<std::size_t> source{};
    std::int64_t offset = 0;
  };

  /// Whether a form has one or two terms, with coefficients of 1 or -1.
  static bool can_measure(const LinearForm& form);
  /// Whether a system is octagonal, and small enough that closing it cannot overflow.
  static bool can_hold(const LinearSystem& system);

  /// The system must satisfy `can_hold`.
  explicit Octagon(const LinearSystem& system);

  [[nodiscard]] bool is_empty() const { return empty_; }
  [[nodiscard]] std::size_t dimensions() const { return nodes_ / 2; }
  /// Raises each constraint `±x >= b` to `b >= -radius`, and each `±x ±y >= b` to twice that.
  void clamp(std::int64_t radius);
  /// Deletes the constraints that `clamp` would raise.
  void relax(std::int64_t radius);

  // The methods below need an octagon that is not empty.

  /// The form must satisfy `can_measure`.
  [[nodiscard]] Interval range(const LinearForm& form) const;
  /// The projection onto the first `kept` dimensions, without the rows that unary bounds imply.
  [[nodiscard]] LinearSystem project(std::size_t kept) const;
  /// The other octagon has the same dimensions.
  [[nodiscard]] bool includes(const Octagon& other) const;
  void intersect(const Octagon& other);
  /// Like `project`, but returns an octagon.
  [[nodiscard]] Octagon shadow(std::size_t kept) const;
  [[nodiscard]] std::optional<std::int64_t> only_value(std::size_t dimension) const {
    const std::int64_t doubled = at((2 * dimension) + 1, 2 * dimension);
    return doubled == -at(2 * dimension, (2 * dimension) + 1) ? std::optional(doubled / 2)
                                                              : std::nullopt;
  }
  /// Whether its bounds are still small enough to compute with.
  [[nodiscard]] bool is_moderate() const;
  /// Becomes the image of `from` under a relation, whose first dimensions are those of `from` and
  /// whose others are the result's. Reuses this octagon's memory.
  void become_image(const Octagon& from, const Octagon& relation);
  /// Becomes the image of `from` under the assignments, one for each new dimension. `from` may be
  /// empty.
  void become_assigned(const Octagon& from, std::span<const Assignment> assignments);

 private:
  void replace_beyond(std::int64_t limit, std::int64_t replacement);
  /// Node 2i stands for +x_i and node 2i+1 for -x_i. An entry bounds `node(to) - node(from)`.
  std::int64_t& at(std::size_t from, std::size_t to) { return bounds_[(from * nodes_) + to]; }
  [[nodiscard]] std::int64_t at(std::size_t from, std::size_t to) const {
    return bounds_[(from * nodes_) + to];
  }
  void add(const LinearRow& row);
  void limit(std::size_t from, std::size_t to, std::int64_t bound);
  void keep(std::size_t first, std::size_t count);
  void close();
  bool close_paths(std::size_t vias);
  bool tighten();
  void strengthen();

  std::size_t nodes_;
  std::vector<std::int64_t> bounds_;
  bool empty_ = false;
};

}  // namespace rtcheck::engine
