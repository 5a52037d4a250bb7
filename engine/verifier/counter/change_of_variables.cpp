#include "engine/verifier/counter/change_of_variables.hpp"

#include <algorithm>

namespace rtcheck::engine::counter {
namespace {

/// A combination of the two forms that lacks a dimension which the pivot has.
LinearForm cancelled(const LinearForm& form, const LinearForm& pivot, std::size_t dimension) {
  const Integer coefficient = coefficient_of(form, dimension);
  return coefficient == 0 ? form
                          : primitive(plus(plus({}, form, coefficient_of(pivot, dimension)), pivot,
                                           -coefficient));
}

/// Adds a form to a basis in reduced echelon form. False if the basis spans it already.
bool extend(std::vector<LinearForm>& basis, LinearForm added) {
  for (const LinearForm& known : basis) {
    added = cancelled(added, known, known.front().dimension);
  }
  if (added.empty()) {
    return false;
  }
  for (LinearForm& known : basis) {
    known = cancelled(known, added, added.front().dimension);
  }
  basis.push_back(primitive(std::move(added)));
  std::ranges::sort(basis);
  return true;
}

std::vector<LinearForm> shifted(std::vector<LinearForm> forms, std::size_t offset) {
  for (LinearForm& form : forms) {
    for (LinearTerm& term : form) {
      term.dimension += offset;
    }
  }
  return forms;
}

/// The forms of the point before a transition that matter. If the point moves without changing
/// them, the other dimensions can move by integers so that no row of the transition changes, nor
/// any form in `needed_after`.
std::vector<LinearForm> needed_before(const Transition& transition, std::size_t width,
                                      const std::vector<LinearForm>& needed_after) {
  std::vector<LinearForm> forms = shifted(needed_after, width);
  for (const LinearRow& row : transition.relation.system.rows) {
    forms.push_back(plus({}, row.form));
  }
  const auto can_absorb = [&](const LinearTerm& term) {
    return term.dimension >= width && term.coefficient.bits() == 1;
  };
  for (auto pivot = forms.begin(); pivot != forms.end();) {
    const auto term = std::ranges::find_if(*pivot, can_absorb);
    if (term == pivot->end()) {
      ++pivot;
      continue;
    }
    const std::size_t dimension = term->dimension;
    const LinearForm solved = std::move(*pivot);
    forms.erase(pivot);
    for (LinearForm& form : forms) {
      form = cancelled(form, solved, dimension);
    }
    pivot = forms.begin();
  }
  for (LinearForm& form : forms) {
    std::erase_if(form, [&](const LinearTerm& term) { return term.dimension >= width; });
  }
  return forms;
}

IdVector<StateId, std::vector<LinearForm>> needed_forms(const System& system, Budget& budget) {
  IdVector<StateId, std::vector<LinearForm>> needed(system.states.size());
  needed[StateId::goal] = axes(0, system.states[StateId::goal].width());
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Transition& transition : system.transitions | std::views::reverse) {
      const std::size_t width = system.states[transition.from].width();
      if (needed[transition.from].size() == width) {
        continue;
      }
      budget.spend(transition.relation.width * (1 + transition.relation.system.rows.size()));
      for (LinearForm& form : needed_before(transition, width, needed[transition.to])) {
        has_grown |= extend(needed[transition.from], std::move(form));
      }
    }
  }
  return needed;
}

}  // namespace

void change_variables(System& system, Regions& regions) {
  const auto needed = needed_forms(system, regions.budget());
  for (Transition& transition : system.transitions) {
    const auto forms =
        joined(needed[transition.from],
               shifted(needed[transition.to], system.states[transition.from].width()));
    if (forms.size() == transition.relation.width) {
      continue;
    }
    if (auto relation = regions.values_of(transition.relation.system, forms)) {
      transition.relation = std::move(*relation);
    }
  }
  for (const StateId id : system.states.ids()) {
    const std::vector<LinearForm> old = std::exchange(system.states[id].coordinates, {});
    for (const LinearForm& form : needed[id]) {
      system.states[id].coordinates.push_back(substituted(form, old));
    }
  }
}

}  // namespace rtcheck::engine::counter
