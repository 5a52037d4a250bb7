#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/evaluate/rules/deepening.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine {

/// Why the two bounds do not meet.
struct Inconclusive {
  UnknownCause cause = UnknownCause::budget;
  Bound bound{-1};
  /// Whether the cause is an input relation, whose contents are not given.
  bool rests_on_input = false;
  /// What a checker found wrong with the evidence. That is a fault in the engine.
  std::string rejection{};
};

/// What is known of a goal's values, after its evidence was checked. `inner` spans the values known
/// to occur, and `outer` holds them all.
struct Report {
  /// Whether `inner` is the goal's exact range, which may be empty.
  bool is_settled = false;
  Interval inner = Interval::nothing();
  Interval outer{};
  /// Replayed traces, to the finite ends of `inner`.
  std::optional<Witness> least{};
  std::optional<Witness> greatest{};
  /// An invariant that was checked to be inductive. Absent if the goal is not settled, if the upper
  /// bound rules out no value, or if the range comes from OctagonEvaluation.
  std::optional<Claims> invariant{};
  /// The negated relations whose lower bounds that check took on trust.
  std::vector<RelationId> trusted{};
  Inconclusive inconclusive{};
  std::uint64_t steps = 0;
};

/// Both bounds of whole relations.
struct Contents {
  /// One for each relation that was asked for, in that order, and then others that they rest on.
  Claims claims{};
  /// For each relation that was asked for.
  std::vector<bool> is_exact{};
  /// Evaluation stopped before it had an upper bound, so that bound is every tuple.
  bool is_cut_short = false;
  Inconclusive inconclusive{};
};

/// Answers questions about a program that has no parameters. Values in the results belong to the
/// verifier's pool.
class Verifier {
 public:
  Verifier(const Program& program, const ValuePool& constants) : evaluation_(program, constants) {}

  Report verify(const Goal& goal, const Settings& settings);
  Contents evaluate(std::span<const RelationId> relations, const Settings& settings);
  /// False also if the allowance is too small to tell.
  bool is_inductive(const Contents& contents, const Settings& settings);

  Context& context() { return evaluation_.context; }

 private:
  Evaluation evaluation_;
};

}  // namespace rtcheck::engine
