#include "engine/evaluate/bottom_up/bottom_up.hpp"

#include <algorithm>
#include <map>

#include "engine/evaluate/bottom_up/arithmetic_rules.hpp"
#include "engine/evaluate/rules/atoms.hpp"
#include "engine/evaluate/rules/builtins.hpp"
#include "engine/evaluate/rules/threshold_counter.hpp"

namespace rtcheck::engine {
namespace {

/// Whether going on with a branch could only repeat a ground answer.
bool is_redundant(Evaluation& evaluation, const Branch& branch, SetId set) {
  Tuple head;
  return ground_head(evaluation, branch, head.values) &&
         evaluation.answers.covers(set, head, branch.certainty);
}

}  // namespace

BottomUp::BottomUp(Evaluation& evaluation)
    : evaluation_(evaluation),
      difference_(evaluation.program.relations().next_id()),
      product_(id_at<RelationId>(index_of(difference_) + 1)),
      arithmetic_(difference_rules(difference_)) {
  std::ranges::move(product_rules(product_, difference_), std::back_inserter(arithmetic_));
  for (const Draft& draft : arithmetic_) {
    Plan& plan = arithmetic_plans_.emplace_back();
    for (const Literal& literal : draft.rule.body) {
      plan.push_back(&literal);
    }
  }
}

// The upper bound is far larger than the lower, and a proof does not need it.
SetId BottomUp::run(const Clause& goal, const Plan& plan) {
  const SetId lower = attempt(goal, plan, Certainty::certain);
  if (evaluation_.answers.certain_ground(lower) != none<AnswerId>) {
    return lower;
  }
  evaluation_.begin(evaluation_.pass);
  return attempt(goal, plan, Certainty::possible);
}

SetId BottomUp::attempt(const Clause& goal, const Plan& plan, Certainty wanted) {
  mark_needed(*goal.rule, wanted);
  for (const std::vector<RelationId>& stratum : needed_strata()) {
    evaluate_stratum(stratum);
  }
  const SetId answers = evaluation_.answers.add_set();
  fire({.clause = goal, .plan = &plan}, nullptr,
       {.set = answers, .wanted = wanted, .is_bounded = goal.rule->head.empty()});
  return answers;
}

RelationId BottomUp::relation_read(const Rule& rule, const Literal& literal) const {
  if (literal.kind == Literal::Kind::difference && rule.relation != difference_ &&
      rule.relation != product_) {
    return difference_;
  }
  return literal.kind == Literal::Kind::product ? product_ : literal.relation;
}

/// Whatever a negation reads needs its upper bound.
void BottomUp::mark_needed(const Rule& goal, Certainty wanted) {
  contents_ = IdVector<RelationId, Contents>(index_of(product_) + 1);
  std::vector<std::pair<const Rule*, Certainty>> pending{{&goal, wanted}};
  while (!pending.empty()) {
    const auto [rule, inherited] = pending.back();
    pending.pop_back();
    for (const Literal& literal : rule->body) {
      const RelationId relation = relation_read(*rule, literal);
      const Certainty needed = literal.negated ? Certainty::possible : inherited;
      if (relation == none<RelationId> ||
          (contents_[relation].is_needed && contents_[relation].wanted <= needed)) {
        continue;
      }
      contents_[relation] = {.is_needed = true, .wanted = needed};
      for (const Job& job : jobs_for(relation)) {
        pending.emplace_back(job.clause.rule, needed);
      }
    }
  }
}

std::vector<std::vector<RelationId>> BottomUp::needed_strata() const {
  std::map<std::pair<bool, std::size_t>, std::vector<RelationId>> ordered;
  for (const RelationId relation : contents_.ids()) {
    if (contents_[relation].is_needed) {
      const bool is_defined = relation < difference_;
      ordered[{is_defined,
               is_defined ? index_of(evaluation_.program.stratum(relation)) : index_of(relation)}]
          .push_back(relation);
    }
  }
  const auto strata = std::views::values(ordered);
  return {strata.begin(), strata.end()};
}

std::vector<BottomUp::Job> BottomUp::jobs_for(RelationId relation) const {
  std::vector<Job> jobs;
  for (std::size_t i = 0; i < arithmetic_.size(); ++i) {
    if (arithmetic_[i].rule.relation == relation) {
      jobs.push_back({.clause = arithmetic_[i].clause(), .plan = &arithmetic_plans_[i]});
    }
  }
  if (relation >= difference_) {
    return jobs;
  }
  for (const Clause clause : evaluation_.program.clauses_of(relation)) {
    evaluation_.context.budget.spend(1);
    if (passes_filter(clause.origin, evaluation_.context.filter)) {
      jobs.push_back({.clause = clause, .plan = &evaluation_.plans.plan_for(*clause.rule, {})});
    }
  }
  return jobs;
}

/// Repeats the stratum while its negations of itself, read from the previous round, still
/// tighten the bounds. That converges on the well-founded model.
void BottomUp::evaluate_stratum(const std::vector<RelationId>& stratum) {
  std::vector<Job> jobs;
  for (const RelationId relation : stratum) {
    std::ranges::move(jobs_for(relation), std::back_inserter(jobs));
  }
  const auto is_tighter = [&](RelationId relation) {
    const Contents& contents = contents_[relation];
    return contents.previous == none<SetId> ||
           evaluation_.answers.is_tighter(contents.answers, contents.previous);
  };
  read_previous_round_ = false;
  for (bool goes_on = true; goes_on;
       goes_on = read_previous_round_ && std::ranges::any_of(stratum, is_tighter)) {
    for (const RelationId relation : stratum) {
      Contents& contents = contents_[relation];
      contents.previous = std::exchange(contents.answers, evaluation_.answers.add_set());
      contents.updates = {};
      contents.is_growing = true;
    }
    saturate(stratum, jobs);
  }
  for (const RelationId relation : stratum) {
    contents_[relation].is_growing = false;
  }
}

/// After the first iteration, a rule fires only on combinations with a new tuple.
void BottomUp::saturate(const std::vector<RelationId>& stratum, const std::vector<Job>& jobs) {
  for (bool is_first = true, has_news = true; has_news; is_first = false) {
    for (const Job& job : jobs) {
      const Rule& rule = *job.clause.rule;
      // M's tuples are points. The sums that they imply would only triple its upper bound's reach.
      const Destination destination{
          .set = contents_[rule.relation].answers,
          .wanted = contents_[rule.relation].wanted,
          .shape = rule.relation == product_ ? Shape::box : Shape::octagon,
          .is_bounded = rule.relation != spared_};
      evaluation_.context.budget.spend(1);
      if (is_first) {
        fire(job, nullptr, destination);
        continue;
      }
      for (const Literal& literal : rule.body) {
        if (literal.reads_relation() && !literal.negated &&
            contents_[literal.relation].is_growing) {
          fire(job, &literal, destination);
        }
      }
    }
    has_news = false;
    for (const RelationId relation : stratum) {
      Window& updates = contents_[relation].updates;
      updates = {.from = updates.to, .to = evaluation_.answers.last(contents_[relation].answers)};
      has_news |= updates.from != updates.to;
    }
  }
}

/// Derives all that a clause gives. The atom `on_news` reads only the last iteration's tuples.
void BottomUp::fire(const Job& job, const Literal* on_news, const Destination& destination) {
  std::vector<Choice> choices(1);
  if (!choices.back().branch.start(evaluation_, job.clause, {})) {
    return;
  }
  while (!choices.empty()) {
    Choice choice = std::move(choices.back());
    choices.pop_back();
    if (choice.branch.certainty < destination.wanted ||
        is_redundant(evaluation_, choice.branch, destination.set)) {
      continue;
    }
    if (choice.step == job.plan->size()) {
      conclude(evaluation_, choice.branch, destination);
      continue;
    }
    const Literal& literal = *(*job.plan)[choice.step];
    if (literal.kind == Literal::Kind::threshold) {
      fire_threshold(choice.branch, literal, destination);
    } else if (relation_read(*job.clause.rule, literal) == none<RelationId> || literal.negated) {
      test(std::move(choice), literal, choices);
    } else {
      join_next(std::move(choice), literal, &literal == on_news, choices);
    }
  }
}

void BottomUp::test(Choice choice, const Literal& literal, std::vector<Choice>& choices) {
  Branches ways;
  bool goes_on = false;
  if (literal.reads_relation()) {
    const Contents& negated = contents_[literal.relation];
    read_previous_round_ |= negated.is_growing;
    goes_on = exclude(evaluation_, choice.branch, literal,
                      negated.is_growing ? negated.previous : negated.answers, ways);
  } else {
    goes_on = apply_builtin(evaluation_, choice.branch, literal, ways);
  }
  if (goes_on) {
    ways.push_back(std::move(choice.branch));
  }
  for (Branch& way : ways) {
    choices.push_back({.branch = std::move(way), .step = choice.step + 1});
  }
}

void BottomUp::join_next(Choice choice, const Literal& atom, bool only_news,
                         std::vector<Choice>& choices) {
  constexpr std::size_t comparisons_per_step = 8;
  const AnswerSets& sets = evaluation_.answers;
  const Contents& contents = contents_[relation_read(*choice.branch.clause.rule, atom)];
  if (only_news && choice.last_read == none<AnswerId>) {
    choice.last_read = contents.updates.from;
  }
  std::size_t comparisons = 0;
  for (AnswerId id = sets.next(contents.answers, choice.last_read);
       contents.updates.to != none<AnswerId> && id <= contents.updates.to;
       id = sets.next(contents.answers, id)) {
    evaluation_.context.budget.spend(++comparisons % comparisons_per_step == 0 ? 1 : 0);
    if (!may_join(evaluation_, choice.branch, atom, id)) {
      continue;
    }
    if (Branch joined = choice.branch.fork(evaluation_); join(evaluation_, joined, atom, id)) {
      const std::size_t step = choice.step;
      choice.last_read = id;
      choices.push_back(std::move(choice));
      choices.push_back({.branch = std::move(joined), .step = step + 1});
      return;
    }
  }
}

void BottomUp::fire_threshold(const Branch& branch, const Literal& literal,
                              const Destination& destination) {
  ThresholdCounter counter;
  for (const AnswerId answer : evaluation_.answers.all(contents_[literal.relation].answers)) {
    counter.add(evaluation_, branch, literal, answer, [&](Branch& reached) {
      conclude(evaluation_, reached, destination);
      return true;
    });
  }
}

}  // namespace rtcheck::engine
