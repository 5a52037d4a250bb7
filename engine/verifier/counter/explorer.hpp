#pragma once

#include <deque>
#include <vector>

#include "engine/verifier/counter/loops.hpp"

namespace rtcheck::engine::counter {

/// Finds the points that a system reaches, exactly, a region at a time and breadth first. When a
/// path closes a cycle, the explorer tries to accelerate it: to take any number of rounds in one
/// step.
///
/// Exploration can be resumed after an interruption.
class Explorer {
 public:
  /// `stepwise` does not accelerate. Regions from loops can be costly to work with, so it may find
  /// a short run sooner.
  enum class Mode : std::uint8_t { accelerated, stepwise };

  Explorer(const System& system, Regions& regions, Mode mode = Mode::accelerated);

  void seed(StateId state, Region region);
  /// Takes every transition from one region. False at the fixed point.
  bool advance();

  /// How many regions the state has ever been given.
  [[nodiscard]] std::size_t arrivals(StateId state) const { return arrivals_[state]; }
  [[nodiscard]] std::vector<Region> reached(StateId state) const;
  [[nodiscard]] StateRegions reached() const;
  /// A run from a seed to a point, which must have been reached.
  [[nodiscard]] Run run_to(StateId state, Point point) const;

 private:
  enum class NodeId : std::uint32_t {};
  struct Node {
    StateId state;
    Region region;
    NodeId parent = none<NodeId>;
    Edge edge{};
    /// Whether the edge is a loop and the region also includes the parent's, as zero rounds of it.
    bool holds_parent = false;
    Point sample{};
    /// A later node whose region includes this one's, and so replaces it.
    NodeId successor = none<NodeId>;
    /// How many nodes in a row have left their transitions to this one.
    std::uint8_t inherited = 0;
    bool is_expanded = false;
  };

  [[nodiscard]] const Node& node(NodeId id) const { return nodes_[index_of(id)]; }
  Node& node(NodeId id) { return nodes_[index_of(id)]; }
  void expand(NodeId id);
  [[nodiscard]] bool is_known(StateId state, const Region& region,
                              const Region* extra = nullptr) const;
  [[nodiscard]] std::vector<Region> images(const Node& from, Edge edge) const;
  void arrive(Node arrival);
  void add(Node added);
  void accelerate(const Node& arrival);
  bool repeat(NodeId origin, const std::vector<Edge>& cycle, const Region& arrival);

  const System* system_;
  Regions* regions_;
  Mode mode_;
  Loops loops_;
  IdVector<StateId, std::vector<TransitionId>> leaving_;
  std::deque<Node> nodes_;
  /// The nodes without a successor.
  IdVector<StateId, std::vector<NodeId>> live_;
  IdVector<StateId, std::size_t> arrivals_;
  std::deque<NodeId> waiting_;
};

}  // namespace rtcheck::engine::counter
