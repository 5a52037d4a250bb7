#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/constraints/context.hpp"
#include "engine/datalog/program.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine::counter {

enum class FlatId : std::uint32_t {};

/// A rule with at most one atom and a convex linear constraint: its other atoms are unfolded, and
/// each `!=` is replaced by `<` or `>`. A symbol (any value but an integer) is encoded as a number.
struct FlatRule {
  struct Part {
    Clause clause;
    /// The dimension of each of the clause's variables.
    std::vector<std::size_t> dimensions;
  };
  struct Dimension {
    std::optional<Integer> constant{};
    bool is_symbol = false;
  };

  /// `none` for a rule that needs no tuple.
  RelationId source = none<RelationId>;
  /// `none` for the rule from the goal's relation to the measured value.
  RelationId target = none<RelationId>;
  /// The dimension of each column.
  std::vector<std::size_t> read{};
  std::vector<std::size_t> head{};
  std::vector<Dimension> dimensions{};
  LinearSystem system{};
  /// The original clauses that make up the rule, premises first.
  std::vector<Part> parts{};
};

/// A program with linear recursion and linear constraints, as flat rules.
struct FlatProgram {
  IdVector<FlatId, FlatRule> rules{};
  /// The relations that the rules lead to.
  std::vector<RelationId> relations{};
  /// The relations whose atoms were unfolded. They are not recursive.
  std::vector<RelationId> unfolded{};
  /// The constants that are not integers, indexed by the number that encodes each.
  std::vector<Value> symbols{};

  [[nodiscard]] Value value_of(const Integer& number, bool is_symbol, ValuePool& pool) const {
    return is_symbol ? symbols[static_cast<std::size_t>(number.to_int64().value_or(0))]
                     : pool.integer(number);
  }
};

/// Flattens the rules of the roots and of all that they read, and adds a rule for the goal if there
/// is one. Nothing if they do not form a counter system.
std::optional<FlatProgram> flatten(const Program& program, std::span<const RelationId> roots,
                                   const Goal* goal, Context& context);

}  // namespace rtcheck::engine::counter
