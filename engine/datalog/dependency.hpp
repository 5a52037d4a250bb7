#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace rtcheck::engine {

/// What is known of a relation's finiteness. A column stands for "has finitely many values", so
/// `x -> y` says that finitely many values of `x` go with finitely many of `y`.
struct Dependency {
  /// From the tightest binding to the loosest. `all` of nothing is true.
  enum class Kind : std::uint8_t { column, all, any, implication, equivalence };

  Kind kind = Kind::all;
  std::size_t column = 0;
  std::vector<Dependency> operands{};
};

std::string dependency_text(const Dependency& dependency, std::span<const std::string> columns);

}  // namespace rtcheck::engine
