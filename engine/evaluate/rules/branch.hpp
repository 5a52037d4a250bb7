#pragma once

#include <memory>
#include <vector>

#include "engine/evaluate/rules/evaluation.hpp"

namespace rtcheck::engine {

/// What a branch knows apart from the values of its variables.
struct Progress {
  Clause clause{};
  /// Null while everything is ground. Copies of a branch share it until one changes it.
  std::shared_ptr<Store> store{};
  PremiseId last_premise = none<PremiseId>;
  Certainty certainty = Certainty::certain;
  /// The branch depends on a set that is still growing.
  bool is_recursive = false;
  /// The branch may hold a computed integer, so recursion through it may never end.
  bool may_generate_integers = false;
  /// The branch has read a missing parameter that the pass does not track.
  bool read_missing_parameter = false;
};

/// A partial evaluation of a clause's body: one choice of answers for the literals run so far.
struct Branch : Progress {
  std::vector<Value> variables{};

  /// Starts on a clause. False if its head does not fit the constants of the call.
  [[nodiscard]] bool start(Evaluation& evaluation, const Clause& started, Values call);

  /// The term's value: a constant, an open value, unbound for a variable without a value, or
  /// ignored for a wildcard.
  Value read(Evaluation& evaluation, Term term) {
    if (term.kind == Term::Kind::parameter) {
      return read_parameter(evaluation, id_at<ParameterId>(term.index));
    }
    const Value value = peek(evaluation, term);
    return value.is_open() ? store->resolve(value) : value;
  }
  /// Like `read`, but changes nothing: it may give an open value for one that is determined, and
  /// gives unbound for a missing parameter.
  [[nodiscard]] Value peek(const Evaluation& evaluation, Term term) const {
    switch (term.kind) {
      case Term::Kind::variable: return variables[term.index];
      case Term::Kind::constant: return clause.constant(term);
      case Term::Kind::parameter: return evaluation.parameters[term.index];
      case Term::Kind::wildcard: break;
    }
    return Value::ignored();
  }
  /// Like `read`, but gives a variable without a value a fresh unknown.
  Value open(Evaluation& evaluation, Term term);
  [[nodiscard]] bool unify(Evaluation& evaluation, Term term, Value value);
  [[nodiscard]] bool restrict(Evaluation& evaluation, Value value, Sorts sorts);

  /// The store, for writing: it is created or unshared first if need be.
  Store& constraints(Evaluation& evaluation);
  /// Copies the branch, and charges the budget for it.
  [[nodiscard]] Branch fork(Evaluation& evaluation) const;
  /// Goes on with one of the stores, and adds a branch to `forks` for each of the others.
  [[nodiscard]] bool split(Evaluation& evaluation, Stores stores, std::vector<Branch>& forks);

 private:
  Value read_parameter(Evaluation& evaluation, ParameterId id);
};

using Branches = std::vector<Branch>;

}  // namespace rtcheck::engine
