#pragma once

#include <vector>

#include "engine/base/budget.hpp"
#include "engine/base/scratch_index.hpp"
#include "engine/ground/step_log.hpp"

namespace rtcheck::engine::ground {

/// Finds paths of edges from a set down to a name.
///
/// It climbs from the name and descends from the set in turns, and stops when either side has
/// nothing left. So it costs at most about twice the smaller side. The climb is kept for as long as
/// the questions are about one name.
class Reach {
 public:
  Reach(const Program& program, StepLog& log, Budget& budget)
      : program_(program), log_(log), budget_(budget) {}

  /// `none` if edges do not put the member into the set.
  LogId prove(Vertex set, NameId member);
  /// Appends a step for each set of the relation that edges put the member into.
  void list(RelationId relation, NameId member, std::vector<LogId>& steps);
  /// About how much work `list` would be; anything from `limit` up if it is that much.
  std::size_t cost_of_listing(RelationId relation, NameId member, std::size_t limit);
  void clear() { member_ = none<NameId>; }

 private:
  enum class VisitId : std::uint32_t {};

  /// A vertex that one side has reached, by an edge from an earlier one.
  struct Visit {
    Vertex vertex;
    Origin origin = none<Origin>;
    VisitId from = none<VisitId>;
    /// On the climb: that it holds the member, once that has been logged.
    LogId step = none<LogId>;
  };
  struct Side {
    IdVector<VisitId, Visit> visits;
    ScratchIndex<VisitId> index;
    /// The visits before this one have had their edges followed.
    std::size_t followed = 0;

    [[nodiscard]] bool is_finished() const { return followed == visits.size(); }
    [[nodiscard]] VisitId next() const { return static_cast<VisitId>(followed); }
    [[nodiscard]] VisitId find(Vertex vertex) const;
    /// Gives the earlier visit, if there is one.
    VisitId add(Vertex vertex, Origin origin, VisitId from);
    void start_at(Vertex vertex);
  };

  void focus_on(NameId member);
  [[nodiscard]] Arcs next_to_climb() const;
  void follow(Side& side, Arcs arcs);
  VisitId meet(Vertex set);
  VisitId holder_by_one_edge(Vertex set, Arcs arcs);
  LogId step_for(VisitId visit);

  const Program& program_;
  StepLog& log_;
  Budget& budget_;
  NameId member_ = none<NameId>;
  Side climb_;
  Side descent_;
  /// How many more edges the climb may follow than the descent has.
  std::int64_t credit_ = 0;
  std::vector<VisitId> path_;
};

}  // namespace rtcheck::engine::ground
