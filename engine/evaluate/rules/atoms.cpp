#include "engine/evaluate/rules/atoms.hpp"

#include <algorithm>
#include <iterator>

#include "engine/constraints/matching.hpp"
#include "engine/constraints/satisfiability.hpp"

namespace rtcheck::engine {
namespace {

bool exclude_tuples(Evaluation& evaluation, Branch& branch, Values arguments,
                    std::vector<AnswerId> answers, Branches& forks) {
  const AnswerSets& sets = evaluation.answers;
  // The certain answers go first: what they remove is not even possible.
  std::ranges::stable_partition(answers, [&](AnswerId id) { return sets.is_certain(id); });
  Stores outside{branch.constraints(evaluation).fork()};
  for (const AnswerId id : answers) {
    const Tuple answer = sets.tuple(id);
    for (const Store& part : sets.is_certain(id) ? std::span<const Store>() : outside) {
      if (Store inside = part.fork();
          intersect(inside, arguments, answer) && may_be_satisfiable(inside)) {
        Branch& doubtful = forks.emplace_back(branch.fork(evaluation));
        doubtful.store = std::make_shared<Store>(std::move(inside));
        doubtful.certainty = Certainty::possible;
      }
    }
    outside = subtract(std::move(outside), arguments, answer);
  }
  return branch.split(evaluation, std::move(outside), forks);
}

}  // namespace

bool may_join(const Evaluation& evaluation, const Branch& branch, const Literal& atom,
              AnswerId answer) {
  return std::ranges::equal(
      atom.terms, evaluation.answers.columns(answer), [&](Term term, Value column) {
        const Value value = branch.peek(evaluation, term);
        return value == column || !value.is_constant() || !column.is_constant();
      });
}

bool join(Evaluation& evaluation, Branch& branch, const Literal& atom, AnswerId answer) {
  evaluation.context.budget.spend(2 + (atom.terms.size() / 2));
  const Values columns = evaluation.answers.columns(answer);
  std::vector<Value>& arguments = evaluation.scratch;
  arguments.assign(columns.begin(), columns.end());
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const Term term = atom.terms[column];
    if (columns[column].is_open()) {
      arguments[column] = term.kind == Term::Kind::wildcard
                              ? branch.constraints(evaluation).fresh(Sorts::column)
                              : branch.open(evaluation, term);
    } else if (!branch.unify(evaluation, term, columns[column])) {
      return false;
    }
  }
  if (const Tuple* tuple = evaluation.answers.constraints(answer); tuple != nullptr) {
    Store& store = branch.constraints(evaluation);
    if (!intersect(store, arguments, *tuple) || !may_be_satisfiable(store)) {
      return false;
    }
  }
  if (!evaluation.answers.is_certain(answer)) {
    branch.certainty = Certainty::possible;
  }
  Provenance& provenance = evaluation.provenance;
  branch.last_premise = provenance.premises.add({.answer = answer,
                                                 .columns = provenance.values.add(arguments),
                                                 .previous = branch.last_premise});
  return true;
}

bool exclude(Evaluation& evaluation, Branch& branch, const Literal& atom, SetId set,
             Branches& forks) {
  if (set == none<SetId>) {
    branch.certainty = Certainty::possible;
    return true;
  }
  std::vector<Value>& arguments = evaluation.scratch;
  arguments.clear();
  for (const Term term : atom.terms) {
    arguments.push_back(branch.open(evaluation, term));
  }
  const AnswerSets& sets = evaluation.answers;
  std::vector<AnswerId> overlapping;
  for (AnswerId id = sets.next(set, none<AnswerId>); id != none<AnswerId>;
       id = sets.next(set, id)) {
    evaluation.context.budget.spend(1);
    if (sets.constraints(id) == nullptr && std::ranges::equal(arguments, sets.columns(id))) {
      if (sets.is_certain(id)) {
        return false;
      }
      branch.certainty = Certainty::possible;
    } else if (may_join(evaluation, branch, atom, id)) {
      overlapping.push_back(id);
    }
  }
  return overlapping.empty() ||
         exclude_tuples(evaluation, branch, arguments, std::move(overlapping), forks);
}

}  // namespace rtcheck::engine
