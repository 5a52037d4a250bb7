#include "engine/ground/reach.hpp"

namespace rtcheck::engine::ground {
namespace {

/// Most members are in few sets, and one climb then answers every question about them.
constexpr std::int64_t head_start = 64;

std::int64_t cost_of(const Arcs& arcs) { return static_cast<std::int64_t>(arcs.size()) + 1; }

}  // namespace

Reach::VisitId Reach::Side::find(Vertex vertex) const {
  return index.find(hash_value(vertex), [&](VisitId id) { return visits[id].vertex == vertex; });
}

Reach::VisitId Reach::Side::add(Vertex vertex, Origin origin, VisitId from) {
  const auto fresh = static_cast<VisitId>(visits.size());
  const VisitId id = index.find_or_add(hash_value(vertex), fresh, [&](VisitId other) {
    return visits[other].vertex == vertex;
  });
  if (id == fresh) {
    visits.add({.vertex = vertex, .origin = origin, .from = from});
  }
  return id;
}

void Reach::Side::start_at(Vertex vertex) {
  visits.clear();
  index.clear();
  followed = 0;
  add(vertex, none<Origin>, none<VisitId>);
}

void Reach::focus_on(NameId member) {
  if (std::exchange(member_, member) != member) {
    climb_.start_at({.name = member});
    credit_ = head_start;
  }
}

Arcs Reach::next_to_climb() const {
  const Vertex vertex = climb_.visits[climb_.next()].vertex;
  return vertex.is_set() && !program_.edge_kinds(vertex.relation).is_included
             ? Arcs()
             : program_.edges().sets_with(vertex);
}

void Reach::follow(Side& side, Arcs arcs) {
  budget_.spend(arcs.size());
  credit_ += &side == &climb_ ? -cost_of(arcs) : cost_of(arcs);
  const VisitId from = side.next();
  while (const Arc* arc = arcs.next()) {
    side.add(arc->end(), arc->origin, from);
  }
  ++side.followed;
}

Reach::VisitId Reach::holder_by_one_edge(Vertex set, Arcs arcs) {
  const Arc* arc = arcs.next();
  return arc == nullptr ? none<VisitId> : climb_.add(set, arc->origin, VisitId{});
}

LogId Reach::prove(Vertex set, NameId member) {
  budget_.spend(1);
  focus_on(member);
  VisitId found = climb_.find(set);
  if (found == none<VisitId> && !climb_.is_finished()) {
    found = program_.edge_kinds(set.relation).includes
                ? meet(set)
                : holder_by_one_edge(set, program_.edges().sets_with({.name = member}).to(set));
  }
  return found == none<VisitId> ? none<LogId> : step_for(found);
}

/// The climb's visit to the set, if there can be one.
Reach::VisitId Reach::meet(Vertex set) {
  for (bool is_descending = false; !climb_.is_finished();) {
    const Arcs above = next_to_climb();
    if (cost_of(above) > credit_) {
      if (!std::exchange(is_descending, true)) {
        descent_.start_at(set);
      }
      if (descent_.is_finished()) {
        break;
      }
      const Visit* lowest = &descent_.visits[descent_.next()];
      const Arcs below = program_.edges().parts_of(lowest->vertex);
      VisitId holder = climb_.find(lowest->vertex);
      if (holder == none<VisitId>) {
        holder = holder_by_one_edge(lowest->vertex, below.to({.name = member_}));
      }
      if (holder != none<VisitId>) {
        for (; lowest->from != none<VisitId>; lowest = &descent_.visits[lowest->from]) {
          holder = climb_.add(descent_.visits[lowest->from].vertex, lowest->origin, holder);
        }
        return holder;
      }
      if (const Arcs included = below.to_sets(); cost_of(above) > credit_ + cost_of(included)) {
        follow(descent_, included);
        continue;
      }
    }
    follow(climb_, above);
    if (const VisitId found = above.size() > 0 ? climb_.find(set) : none<VisitId>;
        found != none<VisitId>) {
      return found;
    }
  }
  return none<VisitId>;
}

LogId Reach::step_for(VisitId visit) {
  IdVector<VisitId, Visit>& visits = climb_.visits;
  path_.clear();
  for (VisitId id = visit; id != VisitId{} && visits[id].step == none<LogId>; id = visits[id].from) {
    path_.push_back(id);
  }
  for (const VisitId id : path_ | std::views::reverse) {
    Visit& upper = visits[id];
    const Visit& lower = visits[upper.from];
    upper.step = log_.add({.set = upper.vertex, .part = lower.vertex, .origin = upper.origin},
                          member_, lower.step);
  }
  return visits[visit].step;
}

void Reach::list(RelationId relation, NameId member, std::vector<LogId>& steps) {
  focus_on(member);
  if (!program_.edge_kinds(relation).includes) {
    Arcs arcs = program_.edges().sets_with({.name = member}).to(relation);
    budget_.spend(arcs.size());
    while (const Arc* arc = arcs.next()) {
      steps.push_back(step_for(climb_.add(arc->end(), arc->origin, VisitId{})));
    }
    return;
  }
  while (!climb_.is_finished()) {
    follow(climb_, next_to_climb());
  }
  budget_.spend(climb_.visits.size() / 4);
  for (const VisitId id : climb_.visits.ids()) {
    if (climb_.visits[id].vertex.relation == relation) {
      steps.push_back(step_for(id));
    }
  }
}

std::size_t Reach::cost_of_listing(RelationId relation, NameId member, std::size_t limit) {
  if (!program_.edge_kinds(relation).includes) {
    return program_.edges().sets_with({.name = member}).to(relation).size();
  }
  focus_on(member);
  while (!climb_.is_finished()) {
    const Arcs above = next_to_climb();
    if (climb_.visits.size() + above.size() > limit) {
      return limit;
    }
    follow(climb_, above);
  }
  return climb_.visits.size() - 1;
}

}  // namespace rtcheck::engine::ground
