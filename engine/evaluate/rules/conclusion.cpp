#include "engine/evaluate/rules/conclusion.hpp"

#include <algorithm>

#include "engine/constraints/projection.hpp"

namespace rtcheck::engine {
namespace {

class Conclusion {
 public:
  Conclusion(Evaluation& evaluation, Branch& branch, const Destination& destination)
      : evaluation_(evaluation), branch_(branch), destination_(destination) {}

  void draw() {
    const std::vector<Term>& head = branch_.clause.rule->head;
    std::vector<Value>& columns = evaluation_.scratch;
    columns.clear();
    for (std::size_t column = 0; column < head.size(); ++column) {
      const Value value = branch_.open(evaluation_, head[column]);
      const bool is_ignored = !destination_.call.empty() && destination_.call[column].is_ignored();
      columns.push_back(is_ignored ? Value::ignored() : value);
    }
    if (branch_.certainty < destination_.wanted) {
      return;
    }
    if (branch_.store) {
      draw_open(columns);
    } else if (is_bounded() && std::ranges::any_of(columns, &Value::is_integer)) {
      add_bounded({.values = columns}, branch_.certainty, nullptr);
    } else {
      record(evaluation_.answers.add(destination_.set, Values(columns), branch_.certainty),
             nullptr);
    }
  }

 private:
  [[nodiscard]] bool is_bounded() const {
    if (evaluation_.pass.bounds_everything) {
      return destination_.is_bounded;
    }
    const RelationId relation = branch_.clause.rule->relation;
    return branch_.is_recursive && (branch_.may_generate_integers || branch_.store) &&
           relation != none<RelationId> &&
           !(evaluation_.pass.is_accelerated &&
             evaluation_.accelerations.is_finite(evaluation_.program.stratum(relation)));
  }

  void draw_open(Values columns) {
    for (Projection& part :
         project(branch_.store->fork(), columns, evaluation_.pass.bound.radius())) {
      evaluation_.imprecision.bound_cut_product |= !part.is_exact;
      const Certainty certainty = part.is_exact ? branch_.certainty : Certainty::possible;
      if (is_bounded()) {
        add_bounded(std::move(part.tuple), certainty, &part.source);
      } else {
        add(std::move(part.tuple), certainty, &part.source);
      }
    }
  }

  void add_bounded(Tuple tuple, Certainty certainty, const Store* source) {
    if (evaluation_.answers.covers(destination_.set, tuple, certainty)) {
      return;
    }
    std::optional<Cut> cut = evaluation_.widening.apply(destination_.set, tuple, destination_.shape,
                                                        evaluation_.context);
    if (!cut) {
      add(std::move(tuple), certainty, source);
      return;
    }
    evaluation_.imprecision.bound_cut_recursion = true;
    if (cut->lower && certainty == Certainty::certain) {
      add(std::move(*cut->lower), certainty, source);
    }
    if (cut->upper) {
      add(std::move(*cut->upper), Certainty::possible, source);
    }
  }

  void add(Tuple tuple, Certainty certainty, const Store* source) {
    if (certainty >= destination_.wanted) {
      record(evaluation_.answers.add(destination_.set, std::move(tuple), certainty), source);
    }
  }

  void record(AnswerId answer, const Store* source) {
    if (answer == none<AnswerId> || !evaluation_.answers.is_certain(answer)) {
      return;
    }
    evaluation_.context.budget.spend(2 + (branch_.variables.size() / 2));
    Provenance& provenance = evaluation_.provenance;
    provenance.reasons.resize(index_of(answer));
    provenance.reasons.add(
        {.clause = branch_.clause,
         .variables = provenance.values.add(branch_.variables),
         .last_premise = branch_.last_premise,
         .store = source != nullptr ? std::make_shared<const Store>(source->fork()) : nullptr});
  }

  Evaluation& evaluation_;
  Branch& branch_;
  const Destination& destination_;
};

}  // namespace

bool ground_head(const Evaluation& evaluation, const Branch& branch, std::vector<Value>& columns) {
  columns.clear();
  return std::ranges::all_of(branch.clause.rule->head, [&](Term term) {
    return columns.emplace_back(branch.peek(evaluation, term)).is_constant();
  });
}

void conclude(Evaluation& evaluation, Branch& branch, const Destination& destination) {
  Conclusion(evaluation, branch, destination).draw();
}

}  // namespace rtcheck::engine
