#include "engine/evaluate/rules/threshold_counter.hpp"

#include <algorithm>

#include "engine/evaluate/rules/atoms.hpp"

namespace rtcheck::engine {
namespace {

Value counted_value(const Provenance& provenance, PremiseId premise) {
  return provenance.values[provenance.premises[premise].columns].front();
}

/// Joins one more answer, whose counted value must differ from those of all earlier premises.
bool join_different(Evaluation& evaluation, Branch& branch, const Literal& literal,
                    AnswerId answer) {
  if (!join(evaluation, branch, literal, answer)) {
    return false;
  }
  const Provenance& provenance = evaluation.provenance;
  const Value latest = counted_value(provenance, branch.last_premise);
  if (!branch.restrict(evaluation, latest, Sorts::string)) {
    return false;
  }
  for (PremiseId id = provenance.premises[branch.last_premise].previous; id != none<PremiseId>;
       id = provenance.premises[id].previous) {
    const Test different{.kind = Test::Kind::equals,
                         .holds = false,
                         .subject = latest,
                         .object = counted_value(provenance, id)};
    if (!branch.constraints(evaluation).require(different)) {
      return false;
    }
  }
  return true;
}

}  // namespace

void ThresholdCounter::add(Evaluation& evaluation, const Branch& branch, const Literal& literal,
                           AnswerId answer, const Receiver& receive) {
  if (evaluation.answers.constraints(answer) == nullptr) {
    count(evaluation, branch, literal, answer, receive);
    ground_.push_back(answer);
  } else {
    symbolic_.push_back(answer);
  }
  if (!symbolic_.empty()) {
    search(evaluation, branch, literal, answer, receive);
  }
}

void ThresholdCounter::count(Evaluation& evaluation, const Branch& branch, const Literal& literal,
                             AnswerId answer, const Receiver& receive) {
  evaluation.context.budget.spend(8);
  const Values columns = evaluation.answers.columns(answer);
  if (!columns.front().is_string()) {
    return;
  }
  Group& group = groups_[{columns.begin() + 1, columns.end()}];
  const bool is_new = group.counted.insert(columns.front()).second;
  const bool is_certain = evaluation.answers.is_certain(answer);
  if (is_certain) {
    group.certain.push_back(answer);
  }
  if (is_certain && group.certain.size() == literal.threshold) {
    Branch reached = branch.fork(evaluation);
    if (std::ranges::all_of(group.certain,
                            [&](AnswerId id) { return join(evaluation, reached, literal, id); })) {
      receive(reached);
    }
  } else if (is_new && group.counted.size() == literal.threshold) {
    Branch reached = branch.fork(evaluation);
    reached.certainty = Certainty::possible;
    if (join(evaluation, reached, literal, answer)) {
      receive(reached);
    }
  }
}

// Tries the selections that have the new answer and a symbolic one; `count` has the others.
// An answer whose counted value is open may be selected repeatedly.
void ThresholdCounter::search(Evaluation& evaluation, const Branch& branch, const Literal& literal,
                              AnswerId answer, const Receiver& receive) const {
  const AnswerSets& sets = evaluation.answers;
  std::vector<AnswerId> candidates(symbolic_.rbegin(), symbolic_.rend());
  candidates.insert(candidates.end(), ground_.begin(), ground_.end());
  evaluation.context.budget.spend(candidates.size() / 8);
  const auto is_repeatable = [&](AnswerId id) { return sets.columns(id).front().is_open(); };
  const bool has_repeatable = std::ranges::any_of(symbolic_, is_repeatable);

  struct Selection {
    Branch branch;
    std::size_t next;
    std::size_t end;
  };
  std::vector<Selection> path;
  if (Branch first = branch.fork(evaluation); join_different(evaluation, first, literal, answer)) {
    const bool is_symbolic = sets.constraints(answer) != nullptr;
    path.push_back({.branch = std::move(first),
                    .next = 0,
                    .end = is_symbolic ? candidates.size() : symbolic_.size()});
  }
  while (!path.empty()) {
    Selection& last = path.back();
    const std::size_t needed = literal.threshold - path.size();
    if (needed == 0 && !receive(last.branch)) {
      return;
    }
    if (needed == 0 || last.next == last.end ||
        (!has_repeatable && candidates.size() - last.next < needed)) {
      path.pop_back();
      continue;
    }
    const std::size_t chosen = last.next++;
    if (Branch longer = last.branch.fork(evaluation);
        join_different(evaluation, longer, literal, candidates[chosen])) {
      path.push_back({.branch = std::move(longer),
                      .next = is_repeatable(candidates[chosen]) ? chosen : chosen + 1,
                      .end = candidates.size()});
    }
  }
}

}  // namespace rtcheck::engine
