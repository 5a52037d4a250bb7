#include "engine/datalog/edges/adjacency.hpp"

namespace rtcheck::engine {
namespace {

Arc arc_between(Vertex from, Vertex to, Origin origin) {
  return {.here = from.relation, .there = to.relation, .name = to.name, .origin = origin};
}

}  // namespace

// A counting sort by name, and then a sort of each name's arcs.
Adjacency::Adjacency(std::span<const Edge> all, End from, End to, const RelationSet& chosen) {
  auto edges =
      all | std::views::filter([&](const Edge& edge) { return chosen[edge.set.relation] != 0; });
  LargeVector<std::uint32_t> places;
  for (const Edge& edge : edges) {
    const std::size_t name = index_of((edge.*from).name);
    places.resize(std::max(places.size(), name + 1));
    ++places[name];
  }
  auto& [starts, arcs] = *loaded_;
  starts.reserve(places.size());
  for (std::uint32_t& place : places) {
    const std::uint32_t start = starts[starts.size()];
    starts.add(start + std::exchange(place, start));
  }
  arcs.resize(starts[starts.size()]);
  for (const Edge& edge : edges) {
    arcs[places[index_of((edge.*from).name)]++] = arc_between(edge.*from, edge.*to, edge.origin);
  }
  for (std::size_t name = 0; name < starts.size(); ++name) {
    const auto list = std::span(arcs).subspan(starts[name], starts[name + 1] - starts[name]);
    if (!std::ranges::is_sorted(list)) {
      std::ranges::sort(list);
    }
  }
}

std::span<const Arc> Adjacency::added_at(NameId name) const {
  const auto [begin, end] = std::ranges::equal_range(added_at_, name);
  return {added_.begin() + (begin - added_at_.begin()), static_cast<std::size_t>(end - begin)};
}

void Adjacency::mark_changed(NameId name) {
  has_changes_ = true;
  is_changed_.resize(change_marks);
  is_changed_[index_of(name) % change_marks] = true;
}

void Adjacency::add(Vertex from, Vertex to, Origin origin) {
  const Arc arc = arc_between(from, to, origin);
  const auto place =
      std::to_address(std::ranges::lower_bound(added_at(from.name), arc)) - added_.data();
  added_.insert(added_.begin() + place, arc);
  added_at_.insert(added_at_.begin() + place, from.name);
  mark_changed(from.name);
}

void Adjacency::remove(Vertex from, Origin origin) {
  const std::span<const Arc> arcs = added_at(from.name);
  if (const auto added = std::ranges::find(arcs, origin, &Arc::origin); added != arcs.end()) {
    const auto place = std::to_address(added) - added_.data();
    added_.erase(added_.begin() + place);
    added_at_.erase(added_at_.begin() + place);
  } else {
    removed_.insert(std::ranges::lower_bound(removed_, origin), origin);
    mark_changed(from.name);
  }
}

}  // namespace rtcheck::engine
