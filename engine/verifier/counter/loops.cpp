#include "engine/verifier/counter/loops.hpp"

#include <algorithm>

namespace rtcheck::engine::counter {
namespace {

/// A cycle's step may depend on the starting point, and then the cycle has endlessly many loops.
constexpr std::size_t max_loops_per_cycle = 16;

bool is_zero(const Integer& number) { return number == 0; }

/// `base + factor * step`, coordinate by coordinate.
std::vector<LinearForm> advanced(std::vector<LinearForm> base, const LinearForm& factor,
                                 std::span<const Integer> step) {
  for (std::size_t i = 0; i < base.size(); ++i) {
    base[i] = plus(std::move(base[i]), factor, step[i]);
  }
  return base;
}

/// Whether a round ties the coordinate's new value to the old point. If not, it is set afresh
/// each time, and has no trend.
bool is_carried(const Region& round, std::size_t width, std::size_t coordinate) {
  return std::ranges::any_of(round.system.rows, [&](const LinearRow& row) {
    return row.form.size() > 1 && coefficient_of(row.form, width + coordinate) != 0;
  });
}

LinearSystem repetition_of(const Region& round, std::size_t width, std::size_t counts) {
  LinearSystem system = round.system;
  const auto first = axes(0, round.width);
  const auto growth = new_axes(system, round.width);
  std::vector<LinearForm> third;
  third.reserve(round.width);
  for (std::size_t i = 0; i < round.width; ++i) {
    third.push_back(plus(first[i], growth[i], 2));
  }
  constrain(system, third, round);
  const auto require_zero = [&](LinearForm form) {
    system.rows.push_back({.form = std::move(form), .range = Interval::exactly(0)});
  };
  for (std::size_t i = 0; i < width; ++i) {
    require_zero(plus(growth[i], growth[width + i], -1));
    require_zero(plus(plus(first[i], growth[i]), first[width + i], -1));
    if (!is_carried(round, width, i)) {
      require_zero(growth[i]);
    }
  }
  std::ranges::for_each(std::span(growth).subspan(2 * width, counts), require_zero);
  return system;
}

}  // namespace

const Region& Loops::relation(Edge edge) const {
  return edge.loop == none<LoopId> ? system_->transitions[edge.transition].relation
                                   : loop(edge.loop).closure;
}

StateId Loops::target(Edge edge) const {
  return edge.loop == none<LoopId> ? system_->transitions[edge.transition].to
                                   : loop(edge.loop).state;
}

Move Loops::move(Edge edge, const Point& from, const Point& to) const {
  if (edge.loop == none<LoopId>) {
    return {.transition = edge.transition};
  }
  const Point& step = loop(edge.loop).step;
  const auto moved =
      static_cast<std::size_t>(std::ranges::find_if_not(step, is_zero) - step.begin());
  return {.body = loop(edge.loop).body,
          .count = floor_divide(to[moved] - from[moved], step[moved])};
}

const std::vector<LoopId>& Loops::along(const std::vector<Edge>& cycle) {
  return loop_body_of(cycle).loops;
}

Loops::LoopBody& Loops::loop_body_of(const std::vector<Edge>& cycle) {
  regions_->budget().spend(cycle.size());
  if (const auto known = loop_bodies_.find(cycle); known != loop_bodies_.end()) {
    return known->second;
  }
  LoopBody loop_body{.width = system_->states[target(cycle.back())].width(),
                     .counts = static_cast<std::size_t>(
                         std::ranges::count(cycle, none<TransitionId>, &Edge::transition))};
  if (auto round = compose(cycle, loop_body)) {
    loop_body.round = {.width = round->system.dimensions, .system = std::move(round->system)};
    LinearSystem repetition = repetition_of(loop_body.round, loop_body.width, loop_body.counts);
    const auto steps =
        regions_->solver().ranges(repetition, axes(loop_body.round.width, loop_body.width));
    if (steps && std::ranges::count(*steps, Interval::exactly(0)) < std::ssize(*steps)) {
      loop_body.repetition = std::move(repetition);
    }
  }
  return loop_bodies_.emplace(cycle, std::move(loop_body)).first->second;
}

std::optional<Region> Loops::compose(const std::vector<Edge>& cycle, const LoopBody& loop_body) {
  LinearSystem system;
  std::vector<LinearForm> here = new_axes(system, loop_body.width);
  const auto end = new_axes(system, loop_body.width);
  const auto counts = new_axes(system, loop_body.counts);
  auto count = counts.begin();
  for (const Edge edge : cycle) {
    auto next = edge.loop == none<LoopId> ? new_axes(system, relation(edge).width - here.size())
                                          : advanced(here, *count++, loop(edge.loop).step);
    constrain(system, joined(std::move(here), next), relation(edge));
    here = std::move(next);
  }
  equate(system, here, end);
  return regions_->shadow(system, (2 * loop_body.width) + loop_body.counts);
}

/// Inner loops run as seldom as they can. A step that the cycle leaves open is the longest in the
/// preferred direction.
std::optional<Point> Loops::choose_strides(const LoopBody& loop_body, LinearSystem system,
                                           bool prefers_rising) {
  const auto chosen = joined(axes(2 * loop_body.width, loop_body.counts),
                             axes(loop_body.round.width, loop_body.width));
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const auto ranges = regions_->solver().ranges(system, {&chosen[i], 1});
    if (!ranges) {
      return std::nullopt;
    }
    const Interval& range = ranges->front();
    const auto& preferred = i >= loop_body.counts && prefers_rising ? range.high : range.low;
    system.rows.push_back(
        {.form = chosen[i], .range = Interval::exactly(preferred.value_or(range.nearest_zero()))});
  }
  return regions_->solver().sample(system);
}

std::vector<LoopId> Loops::learn(const std::vector<Edge>& cycle, const Region& region) {
  LoopBody& loop_body = loop_body_of(cycle);
  if (!loop_body.repetition || loop_body.loops.size() >= max_loops_per_cycle) {
    return {};
  }
  LinearSystem system = *loop_body.repetition;
  constrain(system, axes(0, loop_body.width), region);
  std::vector<LoopId> learned;
  for (const bool prefers_rising : {true, false}) {
    const auto choice = choose_strides(loop_body, system, prefers_rising);
    if (!choice) {
      break;
    }
    if (const auto added = add_loop(cycle, loop_body, *choice)) {
      learned.push_back(*added);
    }
  }
  return learned;
}

std::optional<LoopId> Loops::add_loop(const std::vector<Edge>& cycle, LoopBody& loop_body,
                                      const Point& choice) {
  const auto growth = std::span(choice).subspan(loop_body.round.width, loop_body.round.width);
  const auto counts = std::span(choice).subspan(2 * loop_body.width, loop_body.counts);
  Loop added{
      .state = target(cycle.back()),
      .body = {},
      .step = {growth.begin(), growth.begin() + static_cast<std::ptrdiff_t>(loop_body.width)},
      .closure = {}};
  if (std::ranges::all_of(added.step, is_zero) ||
      std::ranges::any_of(loop_body.loops,
                          [&](LoopId id) { return loop(id).step == added.step; })) {
    return std::nullopt;
  }
  for (auto count = counts.begin(); const Edge edge : cycle) {
    added.body.push_back(edge.loop == none<LoopId>
                             ? Move{.transition = edge.transition}
                             : Move{.body = loop(edge.loop).body, .count = *count++});
  }
  LinearSystem system = loop_body.round.system;
  const auto first = axes(0, loop_body.round.width);
  const LinearForm more = new_axes(system, 1).front();
  const auto last = advanced(first, more, growth);
  system.rows.push_back({.form = more, .range = Interval::at_least(0)});
  constrain(system, last, loop_body.round);
  constrain(system, axes(2 * loop_body.width, loop_body.counts),
            Point(counts.begin(), counts.end()));
  for (std::size_t i = 0; i < loop_body.width; ++i) {
    system.rows.push_back({.form = plus(first[loop_body.width + i], first[i], -1),
                           .range = Interval::exactly(added.step[i])});
  }
  auto closure = regions_->values_of(
      system,
      joined(axes(0, loop_body.width), std::span(last).subspan(loop_body.width, loop_body.width)));
  if (!closure) {
    return std::nullopt;
  }
  added.closure = std::move(*closure);
  loops_.push_back(std::move(added));
  return loop_body.loops.emplace_back(id_at<LoopId>(loops_.size() - 1));
}

}  // namespace rtcheck::engine::counter
