#pragma once

#include <optional>
#include <vector>

#include "engine/constraints/linear/regions.hpp"
#include "engine/verifier/counter/flat_rules.hpp"

namespace rtcheck::engine::counter {

/// Every run begins at `start`, which has no coordinates. The coordinate of `goal`, if it has one,
/// is the measured value.
// NOLINTNEXTLINE(performance-enum-size): an id, of which only the first have names
enum class StateId : std::uint32_t { start, goal };
enum class TransitionId : std::uint32_t {};

/// A control state: the tuples of a relation that have given constants in some columns. Each tuple
/// is a point in the state's coordinates.
struct State {
  RelationId relation = none<RelationId>;
  /// For each column, its constant if it has one.
  std::vector<FlatRule::Dimension> columns{};
  /// A point's coordinates, as forms over the columns.
  std::vector<LinearForm> coordinates{};

  [[nodiscard]] std::size_t width() const { return coordinates.size(); }
};

struct Transition {
  StateId from;
  StateId to;
  FlatId rule;
  /// The coordinates before, and then those after.
  Region relation;
};

/// A counter system: control states, and transitions that are linear relations between their
/// points.
struct System {
  IdVector<StateId, State> states;
  IdVector<TransitionId, Transition> transitions;
};

/// Some points of each state.
using StateRegions = IdVector<StateId, std::vector<Region>>;

/// A transition, or else a number of rounds of a loop.
struct Move {
  TransitionId transition = none<TransitionId>;
  std::vector<Move> body{};
  Integer count = 1;
};

struct RunSegment {
  Move move;
  Point from;
  Point to;
};

/// From the start to the goal.
using Run = std::vector<RunSegment>;

/// Whether a column that only ever gets constants, such as a program counter, is made part of the
/// state. That uncovers the loops of a program that has one relation.
enum class Control : std::uint8_t { in_states, in_coordinates };

System build_system(const FlatProgram& flat, Control control, Regions& regions);

/// The columns of a flat rule, as forms over its dimensions, which begin at `first`.
std::vector<LinearForm> column_forms(std::span<const std::size_t> dimensions,
                                     std::size_t first = 0);
/// Requires that the columns have the state's constants, and gives its coordinates.
std::vector<LinearForm> enter(LinearSystem& system, const State& state,
                              std::span<const LinearForm> columns);

}  // namespace rtcheck::engine::counter
