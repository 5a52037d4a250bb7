#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/constraints/context.hpp"
#include "engine/datalog/program.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine::counter {

enum class FlatId : std::uint32_t {};

/// A convex way to get from at most one tuple to another: a rule with its other atoms unfolded,
/// and one side chosen of each `!=`. A value that is no integer is stood for by a number.
struct FlatRule {
  struct Part {
    Clause clause;
    /// One for each variable.
    std::vector<std::size_t> dimensions;
  };
  struct Dimension {
    std::optional<Integer> constant{};
    bool is_symbol = false;
  };

  /// `none` for a rule that needs no tuple.
  RelationId source = none<RelationId>;
  /// `none` for the way from the goal's relation to its measure.
  RelationId target = none<RelationId>;
  /// The dimension of each column.
  std::vector<std::size_t> read{};
  std::vector<std::size_t> head{};
  std::vector<Dimension> dimensions{};
  LinearSystem system{};
  /// Premises first.
  std::vector<Part> parts{};
};

/// A program whose recursion is linear, and whose constraints are.
struct FlatProgram {
  IdVector<FlatId, FlatRule> rules{};
  /// The relations that the rules lead to.
  std::vector<RelationId> relations{};
  /// Those whose atoms were unfolded. They are not recursive.
  std::vector<RelationId> unfolded{};
  /// By the number that stands for each.
  std::vector<Value> symbols{};

  [[nodiscard]] Value value_of(const Integer& number, bool is_symbol, ValuePool& pool) const {
    return is_symbol ? symbols[static_cast<std::size_t>(number.to_int64().value_or(0))]
                     : pool.integer(number);
  }
};

/// The rules of the roots and of all that they read, with a way to the goal if there is one.
/// Nothing if they do not form a counter system.
std::optional<FlatProgram> flatten(const Program& program, std::span<const RelationId> roots,
                                   const Goal* goal, Context& context);

}  // namespace rtcheck::engine::counter
