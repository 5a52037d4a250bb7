#include "engine/verifier/octagons/octagon_evaluation.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "engine/verifier/counter/witness_builder.hpp"

namespace rtcheck::engine {
namespace {

using counter::StateId;
using counter::TransitionId;

Region region_of(const Octagon& octagon) {
  return {.width = octagon.dimensions(), .system = octagon.project(octagon.dimensions())};
}

/// Whether the rule uses D or M. The papers derive those as bounded relations, which only BottomUp
/// does.
bool derives_arithmetic(const counter::FlatRule& rule) {
  return std::ranges::any_of(rule.parts, [](const auto& part) {
    return std::ranges::any_of(part.clause.rule->body, [](const Literal& literal) {
      return literal.kind == Literal::Kind::difference || literal.kind == Literal::Kind::product;
    });
  });
}

}  // namespace

OctagonEvaluation::OctagonEvaluation(const Program& program, counter::FlatProgram flat, Bound bound,
                                     Context& context)
    : program_(&program),
      context_(&context),
      regions_(context.linear),
      bound_(bound),
      flat_(std::move(flat)),
      system_(build_system(flat_, counter::Control::in_coordinates, regions_)),
      leaving_(system_.states.size()) {}

std::optional<OctagonEvaluation> OctagonEvaluation::of(const Program& program,
                                                       counter::FlatProgram flat, RelationId query,
                                                       Bound bound, Context& context) {
  if (!flat.unfolded.empty() || !flat.symbols.empty() ||
      std::ranges::any_of(flat.rules, derives_arithmetic) ||
      !Octagon::can_hold(
          {.dimensions = 1, .rows = {{.form = {{}}, .range = Interval::within(bound.radius())}}})) {
    return std::nullopt;
  }
  OctagonEvaluation evaluation(program, std::move(flat), bound, context);
  for (const TransitionId id : evaluation.system_.transitions.ids()) {
    const counter::Transition& transition = evaluation.system_.transitions[id];
    // The query's tuples are only measured, so nothing may follow from them.
    if (query != none<RelationId> && evaluation.system_.states[transition.from].relation == query) {
      return std::nullopt;
    }
    if (evaluation.system_.states[transition.to].relation == query) {
      evaluation.exits_.push_back(evaluation.exit_for(id));
    } else if (!transition.relation.has_strides() &&
               Octagon::can_hold(transition.relation.system)) {
      evaluation.leaving_[transition.from].emplace_back(
          id, OctagonMap(Octagon(transition.relation.system),
                         evaluation.system_.states[transition.from].width()));
    } else {
      return std::nullopt;
    }
  }
  return evaluation;
}

OctagonEvaluation::Exit OctagonEvaluation::exit_for(TransitionId id) {
  const Region& relation = system_.transitions[id].relation;
  const std::size_t width = system_.states[system_.transitions[id].from].width();
  Exit exit{.transition = id};
  bool is_plain = relation.width == width;
  for (const auto& [form, range] : relation.system.rows) {
    if (const Integer sign = coefficient_of(form, width); sign.bits() == 1 && range.only_value()) {
      exit.measure = plus({{.dimension = width}}, form, -sign);
      exit.offset = range.nearest_zero() * sign;
      is_plain = exit.measure.empty() || Octagon::can_measure(exit.measure);
    }
  }
  const auto guard = regions_.shadow(relation.system, width);
  if (is_plain && !relation.has_strides() && guard && !guard->has_strides() &&
      Octagon::can_hold(guard->system)) {
    exit.guard = Octagon(guard->system);
  }
  return exit;
}

OctagonEvaluation::Evaluated OctagonEvaluation::evaluate(Side side) {
  Budget& budget = context_->budget;
  Evaluated evaluated(system_.states.size());
  std::deque<std::pair<StateId, OctagonId>> waiting{
      {StateId::start, evaluated[StateId::start].tuples.add(Octagon({}), budget)}};
  Octagon image({});
  for (; !waiting.empty(); waiting.pop_front()) {
    const auto [state, id] = waiting.front();
    if (evaluated[state].tuples.is_retired(id)) {
      continue;
    }
    for (auto& [transition, relation] : leaving_[state]) {
      budget.spend(1 +
                   (relation.dimensions() * relation.dimensions() * relation.dimensions() / 32));
      relation.apply(evaluated[state].tuples[id], image);
      side == Side::lower ? image.clamp(bound_.radius()) : image.relax(bound_.radius());
      if (image.is_empty()) {
        continue;
      }
      if (!image.is_moderate()) {
        throw Interrupted(Interruption::number_too_large);
      }
      const StateId target = system_.transitions[transition].to;
      if (const OctagonId added = evaluated[target].tuples.add(image, budget);
          added != none<OctagonId>) {
        evaluated[target].sources.add({.transition = transition, .tuple = id});
        waiting.emplace_back(target, added);
      }
    }
  }
  return evaluated;
}

Interval OctagonEvaluation::measure(const Exit& exit, const Octagon& tuple) {
  context_->budget.spend(2);
  if (exit.guard) {
    Octagon both = tuple;
    both.intersect(*exit.guard);
    if (both.is_empty()) {
      return Interval::nothing();
    }
    return (exit.measure.empty() ? Interval::exactly(0) : both.range(exit.measure))
        .shifted(exit.offset);
  }
  const auto image =
      regions_.image(region_of(tuple), system_.transitions[exit.transition].relation);
  return image ? regions_.range_of(*image) : Interval::nothing();
}

Interval OctagonEvaluation::measure(const Evaluated& evaluated) {
  Interval all = Interval::nothing();
  for (const Exit& exit : exits_) {
    const OctagonSet& tuples = evaluated[system_.transitions[exit.transition].from].tuples;
    for (const OctagonId id : tuples.ids()) {
      all = tuples.is_retired(id) ? all : spanning(all, measure(exit, tuples[id]));
    }
  }
  return all;
}

counter::Run OctagonEvaluation::run_to(const Evaluated& lower, Source last, const Point& end) {
  counter::Run run;
  for (Point point = end;;) {
    const counter::Transition& transition = system_.transitions[last.transition];
    const Contents& from = lower[transition.from];
    auto before =
        regions_.predecessor(region_of(from.tuples[last.tuple]), transition.relation, point);
    if (!before) {
      throw std::logic_error("a point of the lower bound has no predecessor");
    }
    run.push_back({.move = {.transition = last.transition}, .from = *before, .to = point});
    if (transition.from == StateId::start) {
      std::ranges::reverse(run);
      return run;
    }
    point = std::move(*before);
    last = from.sources[last.tuple];
  }
}

/// The value is an end of the lower bound's range.
std::optional<Witness> OctagonEvaluation::witness_for(const Evaluated& lower,
                                                      const Integer& value) {
  for (const Exit& exit : exits_) {
    const counter::Transition& transition = system_.transitions[exit.transition];
    for (const OctagonId id : lower[transition.from].tuples.ids()) {
      if (measure(exit, lower[transition.from].tuples[id]).contains(value)) {
        const Point end(system_.states[transition.to].width(), value);
        return build_witness(flat_, system_, run_to(lower, {exit.transition, id}, end), *context_);
      }
    }
  }
  return std::nullopt;
}

void OctagonEvaluation::write(const Evaluated& evaluated, std::vector<Tuple> Claim::* bound,
                              counter::ClaimWriter& claims) {
  for (const StateId state : evaluated.ids()) {
    const OctagonSet& tuples = evaluated[state].tuples;
    for (const OctagonId id : tuples.ids()) {
      if (!tuples.is_retired(id)) {
        claims.add(state, region_of(tuples[id]), bound);
      }
    }
  }
}

void OctagonEvaluation::settle(Findings& findings) {
  {
    const Evaluated lower = evaluate(Side::lower);
    findings.reach(measure(lower), [&](const Integer& value) { return witness_for(lower, value); });
  }
  if (findings.is_settled()) {
    return;
  }
  const auto upper = std::make_shared<const Evaluated>(evaluate(Side::upper));
  const Interval range = measure(*upper);
  findings.confine(range, [this, upper, range] {
    counter::ClaimWriter claims(*program_, flat_, system_, context_->pool);
    write(*upper, &Claim::upper, claims);
    if (!range.is_empty()) {
      const StateId query = system_.transitions[exits_.front().transition].to;
      Region values{.width = system_.states[query].width()};
      values.system.rows.assign(values.width, {.form = {{}}, .range = range});
      claims.add(query, values, &Claim::upper);
    }
    return std::move(claims).finish();
  });
}

Claims OctagonEvaluation::bounds() {
  counter::ClaimWriter claims(*program_, flat_, system_, context_->pool);
  write(evaluate(Side::lower), &Claim::lower, claims);
  write(evaluate(Side::upper), &Claim::upper, claims);
  return std::move(claims).finish();
}

}  // namespace rtcheck::engine
