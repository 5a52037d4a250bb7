#pragma once

#include <deque>
#include <vector>

#include "engine/evaluate/rules/branch.hpp"
#include "engine/evaluate/rules/conclusion.hpp"

namespace rtcheck::engine {

/// Semi-naive bottom-up evaluation, as in the papers: whole relations, stratum by stratum, with D
/// (difference) and M (product) derived from their rules. The goal only selects which relations are
/// evaluated.
class BottomUp {
 public:
  explicit BottomUp(Evaluation& evaluation);

  /// Gives the answers to a goal, whose head has no columns. If one is certain and ground the
  /// set may lack its upper bound.
  SetId run(const Clause& goal, const Plan& plan);
  /// Gives the answers to a goal with any head, down to the wanted certainty.
  SetId attempt(const Clause& goal, const Plan& plan, Certainty wanted);
  /// What the last attempt found for a relation; `none` if it did not need it.
  [[nodiscard]] SetId answers_of(RelationId relation) const { return contents_[relation].answers; }
  /// Exempts a query's own relation from the bound.
  void spare(RelationId query) { spared_ = query; }

 private:
  /// The answers of a relation after `from`, up to and including `to`.
  struct Window {
    AnswerId from = none<AnswerId>;
    AnswerId to = none<AnswerId>;
  };
  struct Contents {
    SetId answers = none<SetId>;
    /// The previous round's, while a stratum that negates itself is evaluated.
    SetId previous = none<SetId>;
    /// What the last iteration added.
    Window updates{};
    bool is_needed = false;
    bool is_growing = false;
    Certainty wanted = Certainty::certain;
  };
  struct Job {
    Clause clause;
    const Plan* plan;
  };
  /// A branch before a step of its plan, and the last answer that it joined there.
  struct Choice {
    Branch branch{};
    std::size_t step = 0;
    AnswerId last_read = none<AnswerId>;
  };

  void mark_needed(const Rule& goal, Certainty wanted);
  [[nodiscard]] std::vector<std::vector<RelationId>> needed_strata() const;
  [[nodiscard]] std::vector<Job> jobs_for(RelationId relation) const;
  [[nodiscard]] RelationId relation_read(const Rule& rule, const Literal& literal) const;

  void evaluate_stratum(const std::vector<RelationId>& stratum);
  void saturate(const std::vector<RelationId>& stratum, const std::vector<Job>& jobs);
  void fire(const Job& job, const Literal* on_news, const Destination& destination);
  void test(Choice choice, const Literal& literal, std::vector<Choice>& choices);
  void join_next(Choice choice, const Literal& atom, bool only_news, std::vector<Choice>& choices);
  void fire_threshold(const Branch& branch, const Literal& literal, const Destination& destination);

  Evaluation& evaluation_;
  RelationId difference_;
  RelationId product_;
  RelationId spared_ = none<RelationId>;
  std::vector<Draft> arithmetic_;
  std::deque<Plan> arithmetic_plans_;
  IdVector<RelationId, Contents> contents_;
  bool read_previous_round_ = false;
};

}  // namespace rtcheck::engine
