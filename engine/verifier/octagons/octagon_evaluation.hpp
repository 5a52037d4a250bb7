#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/bounding.hpp"
#include "engine/constraints/linear/octagon_map.hpp"
#include "engine/verifier/counter/claim_writer.hpp"
#include "engine/verifier/octagons/octagon_set.hpp"

namespace rtcheck::engine {

/// The papers' evaluation of a program that has only addition constraints and one atom in a rule.
/// It gives the bounds that BottomUp does, with every tuple kept as a closed octagon.
class OctagonEvaluation {
 public:
  /// Prepares the evaluation; nothing if the program cannot be evaluated with octagons alone.
  static std::optional<OctagonEvaluation> of(const Program& program, counter::FlatProgram flat,
                                             RelationId query, Bound bound, Context& context);

  /// `findings.invariant` refers to this evaluation, which must outlive it.
  void settle(Findings& findings);
  Claims bounds();

 private:
  enum class Side : std::uint8_t { lower, upper };
  struct Source {
    counter::TransitionId transition;
    OctagonId tuple;
  };
  struct Contents {
    OctagonSet tuples;
    IdVector<OctagonId, Source> sources;
  };
  using Evaluated = IdVector<counter::StateId, Contents>;
  /// A transition to the query, whose tuples are exempt from the bound.
  struct Exit {
    counter::TransitionId transition;
    /// The transition's guard, set if both it and `measure` are octagonal. The measured value is
    /// then `measure + offset`.
    std::optional<Octagon> guard{};
    LinearForm measure{};
    Integer offset{};
  };

  OctagonEvaluation(const Program& program, counter::FlatProgram flat, Bound bound,
                    Context& context);
  Exit exit_for(counter::TransitionId id);
  Evaluated evaluate(Side side);
  Interval measure(const Exit& exit, const Octagon& tuple);
  Interval measure(const Evaluated& evaluated);
  std::optional<Witness> witness_for(const Evaluated& lower, const Integer& value);
  counter::Run run_to(const Evaluated& lower, Source last, const Point& end);
  static void write(const Evaluated& evaluated, std::vector<Tuple> Claim::* bound,
                    counter::ClaimWriter& claims);

  const Program* program_;
  Context* context_;
  Regions regions_;
  Bound bound_;
  counter::FlatProgram flat_;
  counter::System system_;
  IdVector<counter::StateId, std::vector<std::pair<counter::TransitionId, OctagonMap>>> leaving_;
  std::vector<Exit> exits_;
};

}  // namespace rtcheck::engine
