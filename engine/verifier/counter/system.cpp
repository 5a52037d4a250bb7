#include "engine/verifier/counter/system.hpp"

#include <algorithm>
#include <map>

namespace rtcheck::engine::counter {
namespace {

class SystemBuilder {
 public:
  SystemBuilder(const FlatProgram& flat, Control control, Regions& regions)
      : flat_(flat), regions_(regions) {
    for (const FlatId id : flat.rules.ids()) {
      const FlatRule& rule = flat.rules[id];
      leaving_[rule.source].push_back(id);
      is_control_[rule.target].assign(
          rule.head.size(), control == Control::in_states && rule.target != none<RelationId>);
    }
    while (narrow_control()) {
    }
  }

  System build() && {
    system_.states.resize(index_of(StateId::goal) + 1);
    const std::size_t measures = is_control_[none<RelationId>].size();
    system_.states[StateId::goal] = {.columns = std::vector<FlatRule::Dimension>(measures),
                                     .coordinates = axes(0, measures)};
    for (std::size_t next = 0; next < system_.states.size(); ++next) {
      if (const auto from = id_at<StateId>(next); from != StateId::goal) {
        for (const FlatId id : leaving_[system_.states[from].relation]) {
          add_transition(from, id);
        }
      }
    }
    return std::move(system_);
  }

 private:
  /// Keeps as control only what gets a constant, or the value of a control column.
  bool narrow_control() {
    bool has_changed = false;
    for (const FlatRule& rule : flat_.rules) {
      regions_.budget().spend(1 + rule.head.size());
      const std::vector<bool>& read_control = is_control_[rule.source];
      for (std::size_t column = 0; column < rule.head.size(); ++column) {
        // A source that no rule leads to has no entries, and passes nothing on.
        bool is_fixed = rule.dimensions[rule.head[column]].constant.has_value();
        for (std::size_t i = 0; i < rule.read.size(); ++i) {
          is_fixed |=
              rule.read[i] == rule.head[column] && (read_control.empty() || read_control[i]);
        }
        if (!is_fixed && is_control_[rule.target][column]) {
          is_control_[rule.target][column] = false;
          has_changed = true;
        }
      }
    }
    return has_changed;
  }

  void add_transition(StateId from, FlatId id) {
    const FlatRule& rule = flat_.rules[id];
    regions_.budget().spend(2 + rule.dimensions.size());
    std::vector<FlatRule::Dimension> known = rule.dimensions;
    for (std::size_t column = 0; column < rule.read.size(); ++column) {
      const std::optional<Integer>& given = system_.states[from].columns[column].constant;
      std::optional<Integer>& constant = known[rule.read[column]].constant;
      if (given && constant && given != constant) {
        return;
      }
      constant = given ? given : constant;
    }
    State target{.relation = rule.target};
    std::vector<Integer> key;
    for (std::size_t column = 0; column < rule.head.size(); ++column) {
      const bool is_control = is_control_[rule.target][column];
      target.columns.push_back(is_control ? known[rule.head[column]] : FlatRule::Dimension{});
      key.push_back(target.columns.back().constant.value_or(0));
      if (!is_control) {
        target.coordinates.push_back({{.dimension = column}});
      }
    }
    LinearSystem both = rule.system;
    auto coordinates = enter(both, system_.states[from], column_forms(rule.read));
    coordinates = joined(std::move(coordinates), enter(both, target, column_forms(rule.head)));
    if (auto relation = regions_.values_of(both, coordinates)) {
      system_.transitions.add({.from = from,
                               .to = state_for(std::move(target), std::move(key)),
                               .rule = id,
                               .relation = std::move(*relation)});
    }
  }

  StateId state_for(State state, std::vector<Integer> key) {
    if (state.relation == none<RelationId>) {
      return StateId::goal;
    }
    const auto [entry, is_new] =
        ids_.try_emplace({state.relation, std::move(key)}, system_.states.next_id());
    return is_new ? system_.states.add(std::move(state)) : entry->second;
  }

  const FlatProgram& flat_;
  Regions& regions_;
  std::map<RelationId, std::vector<FlatId>> leaving_;
  std::map<RelationId, std::vector<bool>> is_control_;
  std::map<std::pair<RelationId, std::vector<Integer>>, StateId> ids_;
  System system_;
};

}  // namespace

System build_system(const FlatProgram& flat, Control control, Regions& regions) {
  return SystemBuilder(flat, control, regions).build();
}

std::vector<LinearForm> column_forms(std::span<const std::size_t> dimensions, std::size_t first) {
  std::vector<LinearForm> forms;
  forms.reserve(dimensions.size());
  for (const std::size_t dimension : dimensions) {
    forms.push_back({{.dimension = first + dimension}});
  }
  return forms;
}

std::vector<LinearForm> enter(LinearSystem& system, const State& state,
                              std::span<const LinearForm> columns) {
  for (std::size_t column = 0; column < state.columns.size(); ++column) {
    if (const auto& constant = state.columns[column].constant) {
      system.rows.push_back({.form = columns[column], .range = Interval::exactly(*constant)});
    }
  }
  std::vector<LinearForm> coordinates;
  coordinates.reserve(state.width());
  for (const LinearForm& coordinate : state.coordinates) {
    coordinates.push_back(substituted(coordinate, columns));
  }
  return coordinates;
}

}  // namespace rtcheck::engine::counter
