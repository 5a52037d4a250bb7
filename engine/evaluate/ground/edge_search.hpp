#pragma once

#include "engine/base/budget.hpp"
#include "engine/base/scratch_index.hpp"
#include "engine/datalog/program.hpp"
#include "engine/evaluate/derivation/step_log.hpp"

namespace rtcheck::engine::ground {

/// Finds paths of edges from a set down to a name.
///
/// The search is bidirectional: an ascent from the name and a descent from the set take turns until
/// either has nothing left. So it costs at most about twice the smaller side. The ascent is reused
/// for as long as the questions are about one name. It leaves out the sets that nothing can
/// include, such as a million documents shared with one group.
class EdgeSearch {
 public:
  EdgeSearch(const Program& program, StepLog& log, Budget& budget)
      : program_(program), edges_(program.edges()), log_(log), budget_(budget) {}

  /// A step that proves that edges put the member into the set; `none` if they do not.
  LogId prove(Vertex set, NameId member);
  /// Appends a step for each way that edges put the member into a set of the relation.
  void list(RelationId relation, NameId member, Arena<LogId>& steps);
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
    /// In the ascent: the step that proves that the vertex holds the member, once it is logged.
    LogId step = none<LogId>;
  };
  struct Side {
    IdArena<VisitId, Visit> visits;
    ScratchIndex<VisitId> index;
    /// The visits before this one have had their edges followed.
    std::uint32_t followed = 0;

    [[nodiscard]] bool is_finished() const { return followed == visits.size(); }
    [[nodiscard]] VisitId next() const { return VisitId{followed}; }
    [[nodiscard]] VisitId find(Vertex vertex) const;
    void add(Vertex vertex, Origin origin, VisitId from);
    void follow(Arcs arcs);
    void start_at(Vertex vertex);
  };

  void focus_on(NameId member);
  void ascend();
  LogId meet(Vertex set);
  LogId prove_by_one_edge(Vertex set, Arcs parts);
  LogId step_for(VisitId visit);

  const Program& program_;
  const EdgeGraph& edges_;
  StepLog& log_;
  Budget& budget_;
  NameId member_ = none<NameId>;
  Side ascent_;
  Side descent_;
  /// How many more edges the ascent may follow.
  std::size_t credit_ = 0;
  Arena<VisitId> path_;
};

}  // namespace rtcheck::engine::ground
