#include "engine/verifier/counter/explorer.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>

namespace rtcheck::engine::counter {
namespace {

constexpr std::size_t longest_cycle = 24;
/// How many earlier visits to a state are tried as the beginning of a cycle.
constexpr std::size_t max_cycles = 4;
/// A region that keeps growing must not put off its transitions for ever.
constexpr std::uint8_t max_inherited = 6;

}  // namespace

Explorer::Explorer(const System& system, Regions& regions, Mode mode)
    : system_(&system),
      regions_(&regions),
      mode_(mode),
      loops_(system, regions),
      leaving_(system.states.size()),
      live_(system.states.size()),
      arrivals_(system.states.size()) {
  // Self-loops come first, so that a region has its full size before it is passed on.
  for (const bool is_self_loop : {true, false}) {
    for (const TransitionId id : system.transitions.ids()) {
      const Transition& transition = system.transitions[id];
      if ((transition.from == transition.to) == is_self_loop) {
        leaving_[transition.from].push_back(id);
      }
    }
  }
}

void Explorer::seed(StateId state, Region region) {
  add({.state = state, .region = std::move(region)});
}

bool Explorer::advance() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    // A successor takes over the place in the queue, or it could be overtaken again and again.
    NodeId next = waiting_.front();
    while (!node(next).is_expanded && node(next).successor != none<NodeId>) {
      next = node(next).successor;
    }
    if (!node(next).is_expanded) {
      expand(next);
      return true;
    }
  }
  return false;
}

void Explorer::expand(NodeId id) {
  Node& from = node(id);
  for (const TransitionId taken : leaving_[from.state]) {
    for (Region& image : images(from, {.transition = taken})) {
      arrive({.state = system_->transitions[taken].to,
              .region = std::move(image),
              .parent = id,
              .edge = {.transition = taken}});
    }
    if (from.successor != none<NodeId> && from.inherited < max_inherited) {
      node(from.successor).inherited = static_cast<std::uint8_t>(from.inherited + 1);
      return;
    }
  }
  from.is_expanded = true;
}

std::vector<Region> Explorer::images(const Node& from, Edge edge) const {
  auto image = regions_->image(from.region, loops_.relation(edge));
  return image ? regions_->spread(std::move(*image)) : std::vector<Region>();
}

void Explorer::arrive(Node arrival) {
  if (is_known(arrival.state, arrival.region)) {
    return;
  }
  const std::size_t before = arrivals_[arrival.state];
  if (mode_ == Mode::accelerated) {
    accelerate(arrival);
  }
  if (arrivals_[arrival.state] == before || !is_known(arrival.state, arrival.region)) {
    add(std::move(arrival));
  }
}

bool Explorer::is_known(StateId state, const Region& region, const Region* extra) const {
  std::vector<const Region*> parts;
  parts.reserve(live_[state].size() + 1);
  for (const NodeId id : live_[state] | std::views::reverse) {
    parts.push_back(&node(id).region);
  }
  if (extra != nullptr) {
    parts.push_back(extra);
  }
  return regions_->covers(parts, region);
}

void Explorer::add(Node added) {
  auto sample = regions_->sample(added.region);
  if (!sample) {
    return;
  }
  added.sample = std::move(*sample);
  std::vector<NodeId> kept;
  std::vector<NodeId> held;
  for (const NodeId id : live_[added.state]) {
    const bool is_held = regions_->contains(added.region, node(id).sample) &&
                         regions_->includes(added.region, node(id).region);
    (is_held ? held : kept).push_back(id);
  }
  regions_->budget().spend(32 + (8 * added.region.system.rows.size()));
  waiting_.push_back(kept.emplace_back(id_at<NodeId>(nodes_.size())));
  for (const NodeId id : held) {
    node(id).successor = waiting_.back();
  }
  ++arrivals_[added.state];
  live_[added.state] = std::move(kept);
  nodes_.push_back(std::move(added));
}

/// Tries the cycles that end in an arrival, the shortest first, and each first without its loops.
void Explorer::accelerate(const Node& arrival) {
  std::vector<Edge> cycle{arrival.edge};
  std::vector<Edge> plain = cycle;
  std::size_t tried = 0;
  for (NodeId id = arrival.parent; tried < max_cycles && cycle.size() <= longest_cycle;
       id = node(id).parent) {
    if (node(id).state == arrival.state) {
      ++tried;
      if (repeat(id, plain, arrival.region) ||
          (cycle != plain && repeat(id, cycle, arrival.region))) {
        return;
      }
    }
    if (node(id).parent == none<NodeId>) {
      return;
    }
    cycle.insert(cycle.begin(), node(id).edge);
    if (node(id).edge.loop == none<LoopId>) {
      plain.insert(plain.begin(), node(id).edge);
    }
  }
}

/// Whether repeating the cycle from its origin gave more than the one arrival did.
bool Explorer::repeat(NodeId origin, const std::vector<Edge>& cycle, const Region& arrival) {
  const Node& from = node(origin);
  bool can_start = false;
  bool has_added = false;
  const auto run = [&](LoopId loop) {
    for (Region& image : images(from, {.loop = loop})) {
      can_start = true;
      if (is_known(from.state, image, &arrival)) {
        continue;
      }
      auto merged = regions_->merge(from.region, image);
      const bool holds_parent = merged.has_value();
      add({.state = from.state,
           .region = std::move(merged).value_or(std::move(image)),
           .parent = origin,
           .edge = {.loop = loop},
           .holds_parent = holds_parent});
      has_added = true;
    }
  };
  std::ranges::for_each(loops_.along(cycle), run);
  if (!can_start) {
    std::ranges::for_each(loops_.learn(cycle, from.region), run);
  }
  return has_added;
}

std::vector<Region> Explorer::reached(StateId state) const {
  std::vector<Region> all;
  all.reserve(live_[state].size());
  for (const NodeId id : live_[state]) {
    all.push_back(node(id).region);
  }
  return all;
}

StateRegions Explorer::reached() const {
  StateRegions all;
  for (const StateId state : live_.ids()) {
    all.add(reached(state));
  }
  return all;
}

Run Explorer::run_to(StateId state, Point point) const {
  const auto holds_point = [&](NodeId id) { return regions_->contains(node(id).region, point); };
  const auto last = std::ranges::find_if(live_[state], holds_point);
  if (last == live_[state].end()) {
    throw std::logic_error("a run was asked for to a point that was not reached");
  }
  Run run;
  for (const Node* at = &node(*last); at->parent != none<NodeId>; at = &node(at->parent)) {
    if (at->holds_parent && holds_point(at->parent)) {
      continue;
    }
    auto before = regions_->predecessor(node(at->parent).region, loops_.relation(at->edge), point);
    if (!before) {
      throw std::logic_error("a point of the lower bound has no predecessor");
    }
    run.push_back({.move = loops_.move(at->edge, *before, point), .from = *before, .to = point});
    point = std::move(*before);
  }
  std::ranges::reverse(run);
  return run;
}

}  // namespace rtcheck::engine::counter
