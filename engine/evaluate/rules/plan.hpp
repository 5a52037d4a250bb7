#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "engine/datalog/program.hpp"

namespace rtcheck::engine {

/// A rule's literals in the order in which to run them. Any order gives the same answers,
/// because a literal that runs early leaves a constraint. A good one keeps values ground.
using Plan = std::vector<const Literal*>;

/// When labelled tests and negations run. Early saves work. Late lets a trace find the branch that
/// had every atom and failed only a condition.
enum class Tests : std::uint8_t { first, last };

/// `call` has a constant in each column that is known; it may be empty if none is.
Plan make_plan(const Program& program, const Rule& rule, Values call, Tests tests = Tests::first);

/// Memoises `make_plan` for one program's rules. Each thread has its own cache.
class PlanCache {
 public:
  explicit PlanCache(const Program& program) : program_(&program) {}
  const Plan& plan_for(const Rule& rule, Values call, Tests tests = Tests::first);
  /// For a rule that is about to be destroyed.
  void forget(const Rule* rule) {
    plans_.erase(plans_.lower_bound({rule, 0, Tests::first}),
                 plans_.upper_bound({rule, ~std::uint64_t{0}, Tests::last}));
  }

 private:
  const Program* program_;
  std::map<std::tuple<const Rule*, std::uint64_t, Tests>, Plan> plans_;
};

}  // namespace rtcheck::engine
