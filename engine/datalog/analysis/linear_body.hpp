#pragma once

#include <optional>
#include <vector>

#include <functional>
#include "engine/base/value_pool.hpp"
#include "engine/constraints/linear/linear_system.hpp"
#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// The literal rewritten with the kind `linear`, if it is a linear comparison: a difference (D)
/// always is, and a product (M) is if a factor is a constant. An `=` or `!=` between variables
/// counts, although it fits any sort.
std::optional<Literal> as_linear(const Literal& literal, const Clause& clause,
                                 const ValuePool& pool);

/// A `linear` literal as a row. For `!=` it is the row that must not hold.
LinearRow row_of(const Literal& linear, const std::function<std::size_t(Term)>& dimension_of);

/// Whether a rule computes with integers or orders them.
bool has_arithmetic(const Rule& rule);

/// A clause's convex linear constraints. Its variables are the first dimensions.
class LinearBody {
 public:
  LinearBody(const Clause& clause, const ValuePool& pool);

  [[nodiscard]] const LinearSystem& system() const { return system_; }
  /// The literal that each row of the system came from.
  [[nodiscard]] const std::vector<Literal>& sources() const { return sources_; }
  /// The literals that are not rows.
  [[nodiscard]] const std::vector<const Literal*>& others() const { return others_; }

 private:
  LinearSystem system_;
  std::vector<Literal> sources_;
  std::vector<const Literal*> others_;
};

}  // namespace rtcheck::engine
