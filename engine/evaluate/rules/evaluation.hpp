#pragma once

#include <vector>

#include "engine/constraints/context.hpp"
#include "engine/datalog/program.hpp"
#include "engine/evaluate/rules/accelerations.hpp"
#include "engine/evaluate/rules/answer_sets.hpp"
#include "engine/evaluate/rules/plan.hpp"
#include "engine/evaluate/rules/provenance.hpp"
#include "engine/evaluate/rules/widening.hpp"

namespace rtcheck::engine {

/// The settings of one pass: an evaluation of a query that computes a lower and an upper bound on
/// its answers.
struct Pass {
  Bound bound{-1};
  /// See Widening.
  bool delays_widening = false;
  /// Whether the bound applies to every tuple, and not only to recursion that makes new values.
  bool bounds_everything = false;
  /// Whether missing parameters are unknowns. If not, what reads one is merely possible, which
  /// costs little and settles every query that does not depend on them.
  bool tracks_parameters = false;
  /// Whether the evaluation's accelerations apply.
  bool is_accelerated = false;
  /// `certain` leaves a search without an upper bound, so no negation may be run.
  Certainty wanted = Certainty::possible;
};

/// Why the two bounds of a pass may differ.
struct Imprecision {
  bool bound_cut_recursion = false;
  bool bound_cut_product = false;
  bool product_was_too_large = false;
  bool read_input = false;
  /// A `contains` test was skipped because both the list and the item were unknown.
  bool skipped_test = false;
  /// The last clause whose negation, inside a cycle, stayed undecided.
  Origin negative_cycle = none<Origin>;
  /// The missing parameters that were read, ascending.
  std::vector<ParameterId> missing{};

  /// Whether a deeper bound could help.
  [[nodiscard]] bool is_cut() const { return bound_cut_recursion || bound_cut_product; }
};

/// The state of a pass that does not depend on the order in which rules are run.
struct Evaluation {
  Evaluation(const Program& evaluated, const ValuePool& constants)
      : program(evaluated), context(&constants), plans(evaluated) {}

  void begin(const Pass& next) {
    pass = next;
    imprecision = {};
    answers.clear();
    provenance.clear();
    widening.reset(next.bound, next.delays_widening);
  }

  const Program& program;
  Context context;
  PlanCache plans;
  Accelerations accelerations;
  /// By ParameterId; unbound where missing.
  Values parameters;
  Pass pass;
  Imprecision imprecision;
  AnswerSets answers{context};
  Provenance provenance;
  Widening widening;
  std::vector<Value> scratch;
};

}  // namespace rtcheck::engine
