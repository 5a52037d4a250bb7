#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engine/base/budget.hpp"
#include "engine/constraints/bounding.hpp"
#include "engine/datalog/program.hpp"
#include "engine/evaluate/derivation/step_log.hpp"
#include "engine/evaluate/rules/deepening.hpp"
#include "engine/evaluate/tabled/trace.hpp"

namespace rtcheck::engine {

namespace ground {
class Machine;
}  // namespace ground

struct Query {
  /// A clause whose head has no columns, except for `Solver::enumerate`.
  Clause goal;
  /// By ParameterId; unbound where missing.
  Values parameters;
};

/// The verdict on a query. It is `conditional` if it may depend on missing parameters.
struct Outcome {
  enum class Status : std::uint8_t { undecided, proved, refuted, conditional };

  Status status = Status::undecided;
  /// For `proved`.
  DerivationRef derivation{};
  /// For `conditional`: the parameters that the goal may depend on.
  std::vector<ParameterId> missing{};
  /// For `conditional`: the goal is false for values of `missing` outside these tuples. Empty if
  /// the budget ran out before they were found.
  std::vector<Tuple> condition{};
  /// Whether the goal is also true for all values inside `condition`.
  bool is_condition_exact = false;
  /// For `undecided`.
  UnknownCause cause = UnknownCause::budget;
  /// For `UnknownCause::undefined`: a clause whose negation lies on a cycle, if one is known.
  Origin cycle = none<Origin>;
  /// The last bound tried, or else the first that would be.
  Bound bound = first_bound;
  std::uint64_t steps = 0;
};

/// The tuples that a goal with columns holds for.
struct Solutions {
  std::vector<Tuple> lower{};
  std::vector<Tuple> upper{};
  /// Whether the lower bound has all that is true. The upper one may still have what is undefined.
  bool is_lower_whole = false;
  /// Whether the two bounds are the same.
  bool is_exact = false;
  /// The allowance ended before the search did.
  bool is_interrupted = false;
  std::uint64_t steps = 0;
};

/// The result of ground evaluation. With neither a derivation nor a refutation, it is undecided.
struct GroundOutcome {
  DerivationRef derivation{};
  bool is_refuted = false;
  std::uint64_t steps = 0;
};

/// Answers queries on one program, one at a time, reusing its memory. Any number of solvers may
/// share a program.
class Solver {
 public:
  Solver(const Program& program, const ValuePool& constants);
  Solver(const Solver&) = delete;
  Solver(Solver&&) = delete;
  Solver& operator=(const Solver&) = delete;
  Solver& operator=(Solver&&) = delete;
  ~Solver();

  /// Holds the values of a query and of its outcome. The caller clears it between queries.
  ValuePool& pool() { return context_->pool; }

  /// For all later queries.
  void set_filter(ClauseFilter* filter) { context_->filter = filter; }

  /// Ground evaluation. It settles most queries at a small part of the cost of `solve`, with the
  /// verdict that `solve` gives without a fixed bound. An attempt that settles nothing stops early,
  /// so the caller need not charge for it.
  GroundOutcome try_ground(const Query& query, const Allowance& allowance);
  /// Ground evaluation of whether a relation has a tuple with these first two columns.
  GroundOutcome try_ground(RelationId relation, Value first, Value second, Values parameters,
                           const Allowance& allowance);

  Outcome solve(const Query& query, const Settings& settings);

  /// Lists the tuples that a goal holds for, with missing parameters as further columns. The result
  /// at the first bound is kept unless a deeper bound is exact within `step_limit` more steps,
  /// since deeper results are longer and seldom more conclusive.
  Solutions enumerate(const Query& query, const Settings& settings, std::uint64_t step_limit);

  /// What a goal-directed search for a refuted query tries, at the bound that refuted it.
  /// Empty if that takes far longer than the refutation did.
  Trace trace(const Query& query, const Settings& settings, const Outcome& refutation);

 private:
  class Passes;
  GroundOutcome attempt(const Allowance& allowance, const auto& run);

  std::unique_ptr<Passes> passes_;
  Context* context_;
  std::unique_ptr<ground::Machine> machine_;
};

}  // namespace rtcheck::engine
