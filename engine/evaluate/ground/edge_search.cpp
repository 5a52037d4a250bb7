#include "engine/evaluate/ground/edge_search.hpp"

namespace rtcheck::engine::ground {
namespace {

/// Most members are in few sets, and one ascent then answers every question about them.
constexpr std::size_t head_start = 64;
/// One binary search costs about as much as this many lookups in the ascent.
constexpr std::size_t cost_of_search = 8;

}  // namespace

inline EdgeSearch::VisitId EdgeSearch::Side::find(Vertex vertex) const {
  return index.find(hash_value(vertex), [&](VisitId id) { return visits[id].vertex == vertex; });
}

inline void EdgeSearch::Side::add(Vertex vertex, Origin origin, VisitId from) {
  const VisitId fresh = visits.next_id();
  if (index.find_or_add(hash_value(vertex), fresh,
                        [&](VisitId id) { return visits[id].vertex == vertex; }) == fresh) {
    visits.add({.vertex = vertex, .origin = origin, .from = from});
  }
}

inline void EdgeSearch::Side::follow(Arcs arcs) {
  const VisitId from{followed++};
  while (const Arc* arc = arcs.next()) {
    add(arc->end(), arc->origin, from);
  }
}

inline void EdgeSearch::Side::start_at(Vertex vertex) {
  visits.clear();
  index.clear();
  followed = 0;
  add(vertex, none<Origin>, none<VisitId>);
}

[[gnu::flatten]] void EdgeSearch::focus_on(NameId member) {
  member_ = member;
  ascent_.start_at({.name = member});
  credit_ = head_start;
  ascend();
}

/// Continues the ascent until it is finished or `credit_` runs out.
[[gnu::flatten, gnu::noinline]] void EdgeSearch::ascend() {
  const std::size_t credit = credit_;
  while (!ascent_.is_finished()) {
    const Arcs above = edges_.inner_sets_with(ascent_.visits[ascent_.next()].vertex);
    if (above.size() > credit_) {
      break;
    }
    credit_ -= above.size();
    Arcs ahead = above;
    while (const Arc* arc = above.size() > 1 ? ahead.next() : nullptr) {
      edges_.prefetch_inner_sets(arc->name);
    }
    ascent_.follow(above);
  }
  budget_.spend(credit - credit_);
}

[[gnu::flatten]] LogId EdgeSearch::prove(Vertex set, NameId member) {
  budget_.spend(1);
  if (!program_.edge_kinds(set.relation).includes) {
    const Arc* arc = edges_.sets_with({.name = member}, set.relation).to(set).next();
    return arc == nullptr ? none<LogId> : log_.add_edge(set, arc->origin, member);
  }
  if (member != member_) {
    focus_on(member);
  }
  if (!ascent_.is_finished()) [[unlikely]] {
    return meet(set);
  }
  if (!edges_.is_inner(set.relation)) {
    return prove_by_one_edge(set, edges_.parts_of(set));
  }
  const VisitId found = ascent_.find(set);
  return found == none<VisitId> ? none<LogId> : step_for(found);
}

/// Looks for one of a set's parts in the ascent so far, starting from whichever is smaller.
inline LogId EdgeSearch::prove_by_one_edge(Vertex set, Arcs parts) {
  const auto step_through = [&](const Arc& arc, VisitId part) {
    return log_.add_edge(set, arc.origin, member_,
                         part == VisitId{} ? none<LogId> : step_for(part));
  };
  if (parts.size() <= cost_of_search * ascent_.visits.size()) [[likely]] {
    budget_.spend(parts.size() / cost_of_search);
    while (const Arc* arc = parts.next()) {
      if (const VisitId part = ascent_.find(arc->end()); part != none<VisitId>) {
        return step_through(*arc, part);
      }
    }
    return none<LogId>;
  }
  budget_.spend(ascent_.visits.size());
  for (const VisitId part : ascent_.visits.ids()) {
    if (const Arc* arc = parts.to(ascent_.visits[part].vertex).next(); arc != nullptr) {
      return step_through(*arc, part);
    }
  }
  return none<LogId>;
}

// The ascent gets credit for what the descent is about to do, and so may finish first.
[[gnu::noinline]] LogId EdgeSearch::meet(Vertex set) {
  for (descent_.start_at(set); !descent_.is_finished();) {
    const Visit* lowest = &descent_.visits[descent_.next()];
    const Arcs parts = edges_.parts_of(lowest->vertex);
    const Arcs included = parts.to_sets();
    budget_.spend(1);
    credit_ += 1 + included.size();
    ascend();
    if (ascent_.is_finished()) {
      return prove_by_one_edge(set, edges_.parts_of(set));
    }
    const Arc* fact = parts.to({.name = member_}).next();
    LogId step = fact != nullptr ? log_.add_edge(lowest->vertex, fact->origin, member_)
                                 : prove_by_one_edge(lowest->vertex, included);
    if (step != none<LogId>) {
      for (; lowest->from != none<VisitId>; lowest = &descent_.visits[lowest->from]) {
        step = log_.add_edge(descent_.visits[lowest->from].vertex, lowest->origin, member_, step);
      }
      return step;
    }
    budget_.spend(included.size());
    descent_.follow(included);
  }
  return none<LogId>;
}

[[gnu::noinline]] LogId EdgeSearch::step_for(VisitId visit) {
  IdArena<VisitId, Visit>& visits = ascent_.visits;
  path_.clear();
  for (VisitId id = visit; id != VisitId{} && visits[id].step == none<LogId>;
       id = visits[id].from) {
    path_.push(id);
  }
  for (const VisitId id : path_[path_.since(0)] | std::views::reverse) {
    Visit& upper = visits[id];
    upper.step = log_.add_edge(upper.vertex, upper.origin, member_, visits[upper.from].step);
  }
  return visits[visit].step;
}

void EdgeSearch::list(RelationId relation, NameId member, Arena<LogId>& steps) {
  const auto list_above = [&](Vertex part, const auto& premise) {
    Arcs arcs = edges_.sets_with(part, relation);
    budget_.spend(1 + arcs.size());
    while (const Arc* arc = arcs.next()) {
      steps.push(log_.add_edge(arc->end(), arc->origin, member, premise()));
    }
  };
  if (!program_.edge_kinds(relation).includes) {
    list_above({.name = member}, [] { return none<LogId>; });
    return;
  }
  if (member != member_) {
    focus_on(member);
  }
  while (!ascent_.is_finished()) {
    credit_ += ascent_.visits.size() + head_start;
    budget_.spend(1);
    ascend();
  }
  for (const VisitId id : ascent_.visits.ids()) {
    list_above(ascent_.visits[id].vertex, [&] { return step_for(id); });
  }
}

std::size_t EdgeSearch::cost_of_listing(RelationId relation, NameId member, std::size_t limit) {
  if (!program_.edge_kinds(relation).includes) {
    return edges_.sets_with({.name = member}, relation).size();
  }
  if (member != member_) {
    focus_on(member);
  }
  credit_ = std::max(credit_, limit);
  ascend();
  if (!ascent_.is_finished() || ascent_.visits.size() >= limit) {
    return limit;
  }
  budget_.spend(ascent_.visits.size());
  std::size_t cost = 0;
  for (const VisitId id : ascent_.visits.ids()) {
    cost += edges_.sets_with(ascent_.visits[id].vertex, relation).size();
  }
  return cost;
}

}  // namespace rtcheck::engine::ground
