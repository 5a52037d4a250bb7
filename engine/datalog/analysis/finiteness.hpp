#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/datalog/analysis/rule_dependencies.hpp"

namespace rtcheck::engine {

/// The plain least fixed point of finiteness is unsound, because a growing chain of finite sets
/// can have an infinite union. These are four ways around that.
enum class FinitenessAnalysis : std::uint8_t {
  /// The least fixed point of finiteness, for recursion seen to end after boundedly many rounds.
  bounded,
  /// The least fixed point of containment in one finite set.
  containment,
  /// The greatest fixed point of finiteness.
  greatest,
  /// The greatest fixed point below what the first two give.
  combined,
};

/// Proves which columns have finitely many values, in the roots and all that they read, whatever
/// their input relations hold. Only clauses that are `is_known_to_pass` count.
class Finiteness {
 public:
  Finiteness(const Program& program, std::span<const RelationId> roots, FinitenessAnalysis analysis,
             Context& context);

  bool is_finite(RelationId relation);
  /// A minimal set of other columns such that, for each choice of their values, `column` has
  /// finitely many. Empty if `column` is finite outright; nothing if no such set is known.
  std::optional<std::vector<std::size_t>> determinants(RelationId relation, std::size_t column);

 private:
  using Rules = std::vector<RuleDependencies>;
  using Descriptions = IdVector<RelationId, Function>;

  void analyze(std::span<const RelationId> stratum, FinitenessAnalysis analysis, Context& context);
  void iterate(std::span<const RelationId> stratum, const Rules& rules, Property property,
               Descriptions& known, bool rises);
  Function function_of(const Dependency& dependency);
  Function finite_columns(RelationId relation);

  const Program* program_;
  Budget* budget_;
  BooleanFunctions logic_;
  Descriptions finite_;
  Descriptions contained_;
};

}  // namespace rtcheck::engine
