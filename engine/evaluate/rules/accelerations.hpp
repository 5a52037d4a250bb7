#pragma once

#include <map>
#include <set>
#include <span>

#include "engine/datalog/analysis/self_loop.hpp"
#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// What lets recursion be evaluated exactly and without the bound: the closures of self-loops, and
/// the strata that are known to be finite. A filtered clause that is admitted later may make such a
/// stratum infinite, which costs steps but gives no wrong answer.
class Accelerations {
 public:
  Accelerations() = default;
  /// Analyses the roots and all that they read.
  Accelerations(const Program& program, std::span<const RelationId> roots, Context& context);

  [[nodiscard]] bool is_empty() const { return loops_.empty() && finite_.empty(); }
  [[nodiscard]] bool is_finite(Stratum stratum) const { return finite_.contains(stratum); }
  /// The clause's closure, or else the clause itself.
  [[nodiscard]] Clause accelerated(Clause clause) const;
  /// The self-loop that a closure came from; null for any other rule.
  [[nodiscard]] const SelfLoop* loop_of(const Rule* closure) const;
  [[nodiscard]] auto closures() const { return std::views::keys(by_closure_); }

 private:
  std::set<Stratum> finite_;
  std::map<std::pair<const Rule*, const Value*>, SelfLoop> loops_;
  std::map<const Rule*, const SelfLoop*> by_closure_;
};

}  // namespace rtcheck::engine
