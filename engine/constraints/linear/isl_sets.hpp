#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/budget.hpp"
#include "engine/constraints/linear/linear_system.hpp"

struct isl_ctx;

namespace rtcheck::engine {

/// Exact integer reasoning about any linear system, by isl. See LinearSolver for the operations.
/// One thread at a time may use an instance.
class IslSets {
 public:
  explicit IslSets(Budget& budget);

  std::optional<std::vector<Interval>> ranges(const LinearSystem& system,
                                              std::span<const LinearForm> forms);
  std::optional<LinearSystem> project(const LinearSystem& system, std::size_t kept);
  std::vector<LinearSystem> complement(const LinearSystem& system, std::size_t kept);
  std::optional<LinearSystem> coalesce(const LinearSystem& first, const LinearSystem& second,
                                       std::size_t kept);
  std::optional<Point> sample(const LinearSystem& system);

 private:
  template <class Work>
  auto metered(const LinearSystem& system, const Work& work);

  Budget* budget_;
  std::unique_ptr<isl_ctx, void (*)(isl_ctx*)> context_;
};

}  // namespace rtcheck::engine
