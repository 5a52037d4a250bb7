#include "engine/evaluate/rules/branch.hpp"

#include <algorithm>

namespace rtcheck::engine {

bool Branch::start(Evaluation& evaluation, const Clause& started, Values call) {
  const Rule& rule = *started.rule;
  evaluation.context.budget.spend(1 + (rule.variables.size() / 8));
  static_cast<Progress&>(*this) = {.clause = started};
  variables.assign(rule.variables.size(), Value::unbound());
  for (std::size_t column = 0; column < call.size(); ++column) {
    if (call[column].is_constant() && !unify(evaluation, rule.head[column], call[column])) {
      return false;
    }
  }
  return true;
}

Value Branch::read_parameter(Evaluation& evaluation, ParameterId id) {
  const Value given = evaluation.parameters[index_of(id)];
  if (given.is_constant()) {
    // In the papers a parameter is a column, so the bound on every tuple reaches it too.
    if (evaluation.pass.bounds_everything && given.is_integer() &&
        magnitude(evaluation.context.pool.number(given)) > evaluation.pass.bound.radius()) {
      evaluation.imprecision.bound_cut_recursion = true;
      certainty = Certainty::possible;
    }
    return given;
  }
  std::vector<ParameterId>& missing = evaluation.imprecision.missing;
  if (const auto place = std::ranges::lower_bound(missing, id);
      place == missing.end() || *place != id) {
    missing.insert(place, id);
  }
  const Sorts sort = evaluation.program.parameters()[id].sort;
  if (evaluation.pass.tracks_parameters) {
    return constraints(evaluation).parameter(id, sort);
  }
  certainty = Certainty::possible;
  read_missing_parameter = true;
  return constraints(evaluation).fresh(sort);
}

Value Branch::open(Evaluation& evaluation, Term term) {
  const Value value = read(evaluation, term);
  if (!value.is_unbound()) {
    return value;
  }
  return variables[term.index] =
             constraints(evaluation).fresh(clause.rule->variables[term.index].sorts);
}

bool Branch::unify(Evaluation& evaluation, Term term, Value value) {
  const Value current = read(evaluation, term);
  if (current.is_unbound()) {
    variables[term.index] = value;
    return true;
  }
  if (current.is_ignored() || current == value) {
    return true;
  }
  return (current.is_open() || value.is_open()) && constraints(evaluation).equate(current, value);
}

bool Branch::restrict(Evaluation& evaluation, Value value, Sorts sorts) {
  return value.is_open() ? constraints(evaluation).restrict(value, sorts)
                         : (value.sort() & sorts) != Sorts::nothing;
}

Store& Branch::constraints(Evaluation& evaluation) {
  if (!store) {
    store = std::make_shared<Store>(evaluation.context);
  } else if (store.use_count() > 1) {
    store = std::make_shared<Store>(store->fork());
  }
  return *store;
}

Branch Branch::fork(Evaluation& evaluation) const {
  evaluation.context.budget.spend(2 + (variables.size() / 4));
  return *this;
}

bool Branch::split(Evaluation& evaluation, Stores stores, Branches& forks) {
  for (std::size_t i = stores.size(); i-- > 0;) {
    store = std::make_shared<Store>(std::move(stores[i]));
    if (i > 0) {
      forks.push_back(fork(evaluation));
    }
  }
  return !stores.empty();
}

}  // namespace rtcheck::engine
